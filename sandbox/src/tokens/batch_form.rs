//! Which form of batch a request is, if any.

use crate::http::Request;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Generic,
    Amortized,
    Kagi,
}

impl Form {
    pub fn of(request: &Request) -> Option<Self> {
        match request.header("content-type")? {
            "application/private-token-generic-batch-request" => Some(Self::Generic),
            "application/private-token-amortized-batch-request" => Some(Self::Amortized),
            // No token type begins with a byte that is a printable character.
            "application/private-token-request" if request.body.first()?.is_ascii_graphic() => {
                Some(Self::Kagi)
            }
            _ => None,
        }
    }
}
