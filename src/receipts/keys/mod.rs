//! The keys that the caller trusts. None is ever taken from a receipt.

mod ecdsa;
mod jwk;
mod pem;

pub(super) use self::ecdsa::Algorithm;
use self::ecdsa::PublicKey;
use super::Digest;
use crate::error::Quoted;
use crate::json::Document;
use crate::{Error, ErrorKind, Result, bail, ensure, error, text};

/// A ledger gets a new key at each recovery, while its old receipts stay valid, so callers hold sets.
#[derive(Default)]
pub struct KeySet {
    keys: Vec<PublicKey>,
    /// Why a key was passed over, which is the error if no other is left.
    passed_over: Option<Error>,
}

impl KeySet {
    /// Adds the keys of a PEM or JWKS file, and passes over those of types that we lack.
    pub fn add_file(&mut self, file: &[u8]) -> Result<()> {
        let keys = if let Some(document) = Document::parse(file) {
            jwk::read(document.root())?
        } else if let Some(text) = text::from_file(file) {
            pem::read(&text)?
        } else {
            bail!(Unsupported, "keys in a binary form are not supported: give PEM or JWKS");
        };
        for key in keys {
            match key {
                Ok(key) if self.keys.iter().any(|known| known.id == key.id) => {}
                Ok(key) => self.keys.push(key),
                Err(error) if error.kind() == &ErrorKind::Unsupported => {
                    self.passed_over = Some(error);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Fails if there is no key to verify with.
    pub fn require_some(self) -> Result<Self> {
        if self.keys.is_empty() {
            return Err(self
                .passed_over
                .unwrap_or_else(|| error!(InvalidArgument, "keys holds no key")));
        }
        Ok(self)
    }

    /// Checks a signature, and returns the ID of the key that made it.
    ///
    /// CCF names a key by the hex of that ID. We compute it from each key and believe no label.
    pub(super) fn verify(
        &self,
        named_key: Option<&[u8]>,
        algorithm: Algorithm,
        message: &[u8],
        signature: &[u8],
    ) -> Result<Digest> {
        let is_candidate = |key: &&PublicKey| match named_key {
            Some(name) => name == text::to_hex(&key.id).as_bytes(),
            None => key.algorithm() == algorithm,
        };
        let mut candidates = self.keys.iter().filter(is_candidate).peekable();
        ensure!(
            candidates.peek().is_some(),
            UnknownKey,
            "the receipt's key, {}, is not among the given keys: use those of the ledger that issued it",
            Quoted(&String::from_utf8_lossy(named_key.unwrap_or(b"unnamed")))
        );
        let signer = candidates.find(|key| key.verifies(algorithm, message, signature));
        signer.map(|key| key.id).ok_or_else(|| {
            error!(
                VerificationFailed,
                "the ledger's signature does not hold for the receipt's proof"
            )
        })
    }
}

fn private_key() -> Error {
    error!(
        InvalidArgument,
        "this is a private key: keep it secret, and give the ledger's public key"
    )
}
