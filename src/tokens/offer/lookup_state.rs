//! How far an offer has come with what it fetches from its issuer.

use crate::prelude::*;
use crate::tokens::directory::Directory;
use crate::url::HttpUrl;

#[derive(Clone, Default)]
pub(super) struct Lookup {
    /// What is still to be fetched, the next one last.
    pub wanted: Vec<Wanted>,
    /// All that was learnt.
    pub directory: Directory,
    /// Of the keys in the first directory that was read, if one was.
    pub digest: Option<[u8; 32]>,
    /// A directory was passed over that may exist.
    pub has_gap: bool,
    /// The URLs whose answers are kept, and so can be out of date.
    pub cached: Vec<String>,
    /// Those at which nothing was found.
    pub absent: Vec<String>,
}

#[derive(Clone)]
pub(super) enum Wanted {
    Directory(HttpUrl),
    NameKey(HttpUrl),
}
