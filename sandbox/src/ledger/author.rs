//! Who signs the statements: a bare key, or one with a chain and a did:x509 as real authors have.

use rand_core::CryptoRng;
use veilkit::{Result, text};

use super::certificate::{Role, issue_der};
use super::cose::{Sign1, cbor};
use super::merkle::hash;
use super::signer::{Curve, Signer};

pub struct Author {
    pub key: Signer,
    /// The authority that certified it.
    root: Option<Signer>,
}

impl Author {
    pub fn new(curve: Curve, is_certified: bool, rng: &mut impl CryptoRng) -> Self {
        Self { key: Signer::new(curve, rng), root: is_certified.then(|| Signer::new(curve, rng)) }
    }

    pub fn id(&self) -> Result<Option<String>> {
        Ok(self.chain()?.map(|[_, root]| identifier(&root)))
    }

    pub fn sign(&self, payload: &[u8], subject: &str, now: u64) -> Result<Sign1> {
        let algorithm = self.key.names().cose;
        let protected = match self.chain()? {
            None => cbor(|c| c.map(1)?.u8(1)?.i8(algorithm))?,
            Some([leaf, root]) => cbor(|c| {
                c.map(3)?.u8(1)?.i8(algorithm)?.u8(15)?.map(3)?;
                c.u8(1)?.str(&identifier(&root))?.u8(2)?.str(subject)?.u8(6)?.u64(now)?;
                c.u8(33)?.array(2)?.bytes(&leaf)?.bytes(&root)
            })?,
        };
        Sign1::sign(&self.key, protected, payload)
    }

    /// The same bytes each time, as the signatures are deterministic (RFC 6979).
    fn chain(&self) -> Result<Option<[Vec<u8>; 2]>> {
        let Some(root) = &self.root else { return Ok(None) };
        let leaf = issue_der(&self.key, Role::Author, root)?;
        Ok(Some([leaf, issue_der(root, Role::AuthorsRoot, root)?]))
    }
}

fn identifier(root: &[u8]) -> String {
    let fingerprint = text::to_base64url(&hash(&[root]));
    format!("did:x509:0:sha256:{fingerprint}::subject:CN:{}", Role::Author.common_name())
}
