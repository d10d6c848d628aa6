//! Long secrets, such as the shares of a measurement.

use core::ops::{Deref, DerefMut};

use crate::prelude::*;

/// A vector that is wiped when dropped. Growing it would leave an unwiped copy behind.
///
/// In wasm, `Zeroizing` stores one byte at a time, which is slower than hashing them.
#[derive(Default)]
pub struct SecretVec<T: Copy + Default = u8>(Vec<T>);

impl<T: Copy + Default> SecretVec<T> {
    /// An empty one that will not have to grow.
    pub fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }

    /// `length` zeros, to be filled with secrets.
    pub fn zeros(length: usize) -> Self {
        Self(vec![T::default(); length])
    }
}

impl<T: Copy + Default> From<Vec<T>> for SecretVec<T> {
    fn from(secrets: Vec<T>) -> Self {
        Self(secrets)
    }
}

impl<T: Copy + Default> Deref for SecretVec<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T: Copy + Default> DerefMut for SecretVec<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<T: Copy + Default> Drop for SecretVec<T> {
    fn drop(&mut self) {
        self.0.resize(self.0.capacity(), T::default());
        self.0.fill(T::default());
        zeroize::optimization_barrier(self.0.as_slice());
    }
}
