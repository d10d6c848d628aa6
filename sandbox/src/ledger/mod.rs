//! A CCF transparency service, and an author who signs statements for it.

mod cose;
mod merkle;

use p384::ecdsa::SigningKey;
use p384::elliptic_curve::Generate;
use p384::pkcs8::EncodePublicKey;
use rand_core::CryptoRng;
use serde_json::json;
use veilkit::http::Response;
use veilkit::{Result, text};

use self::cose::{ES384, Sign1, cbor};
use self::merkle::{Hash, hash};
use crate::http::{Request, content, empty, json, with_header};
use crate::internal;

const EMPTY_MAP: [u8; 1] = [0xa0];
/// The first part of every transaction ID. A real ledger's grows with each election.
const VIEW: u8 = 2;

pub struct Ledger {
    service_key: SigningKey,
    author_key: SigningKey,
    entries: Vec<Entry>,
}

struct Entry {
    transaction_hash: Hash,
    evidence: String,
    data_hash: Hash,
}

impl Ledger {
    pub fn new(rng: &mut impl CryptoRng) -> Self {
        Self {
            service_key: SigningKey::generate_from_rng(rng),
            author_key: SigningKey::generate_from_rng(rng),
            entries: Vec::new(),
        }
    }

    pub fn jwks(&self) -> Result<Response> {
        let point = self.service_key.verifying_key().to_sec1_point(false);
        let (x, y) = point.as_bytes()[1..].split_at(48);
        let [x, y] = [x, y].map(text::to_base64url);
        let key = json!({ "kty": "EC", "crv": "P-384", "kid": self.key_id()?, "x": x, "y": y });
        Ok(json(200, "application/json", &json!({ "keys": [key] })))
    }

    /// Signs the body as a statement, records it, and answers with the transparent statement.
    pub fn register(&mut self, request: &Request) -> Result<Response> {
        let payload = request.body.as_slice();
        let protected = cbor(|c| c.map(1)?.u8(1)?.i8(ES384))?;
        let statement = Sign1::sign(&self.author_key, protected, payload)?;
        let data_hash = hash(&[&statement.encode(&EMPTY_MAP, Some(payload))?]);

        let index = self.entries.len();
        let transaction_hash = hash(&[&index.to_be_bytes(), &data_hash]);
        let number = index + 1;
        let evidence = format!("ce:{VIEW}.{number}:{}", text::to_hex(&hash(&[&transaction_hash])));
        self.entries.push(Entry { transaction_hash, evidence, data_hash });

        let receipt = self.sign_receipt(index, request)?;
        let unprotected = cbor(|c| c.map(1)?.u16(394)?.array(1)?.bytes(&receipt))?;
        let response =
            content(201, "application/cose", statement.encode(&unprotected, Some(payload))?);
        Ok(with_header(response, "location", &format!("/ledger/entries/{number}/receipt")))
    }

    /// A receipt for an entry, counted from 1, under the tree as it now stands.
    pub fn receipt(&self, number: &str, request: &Request) -> Result<Response> {
        let index = number.parse().ok().and_then(|number: usize| number.checked_sub(1));
        match index.filter(|&index| index < self.entries.len()) {
            Some(index) => Ok(content(200, "application/cose", self.sign_receipt(index, request)?)),
            None => Ok(empty(404)),
        }
    }

    fn sign_receipt(&self, index: usize, request: &Request) -> Result<Vec<u8>> {
        let leaves: Vec<Hash> = self.entries.iter().map(Entry::leaf).collect();
        let Entry { transaction_hash, evidence, data_hash } = &self.entries[index];
        let path = merkle::path(&leaves, index);
        let proof = cbor(|c| {
            c.map(2)?.u8(1)?.array(3)?.bytes(transaction_hash)?.str(evidence)?.bytes(data_hash)?;
            c.u8(2)?.array(path.len() as u64)?;
            path.iter().try_fold(c, |c, (left, sibling)| c.array(2)?.bool(*left)?.bytes(sibling))
        })?;

        let key_id = self.key_id()?;
        let protected = cbor(|c| {
            c.map(4)?.u8(1)?.i8(ES384)?.u8(4)?.bytes(key_id.as_bytes())?.u16(395)?.u8(2)?;
            c.u8(15)?.map(2)?.u8(1)?.str(&request.host)?.u8(6)?.u64(request.received_at)
        })?;
        let unprotected = cbor(|c| c.map(1)?.u16(396)?.map(1)?.i8(-1)?.array(1)?.bytes(&proof))?;
        Sign1::sign(&self.service_key, protected, &merkle::root(&leaves))?
            .encode(&unprotected, None)
    }

    fn key_id(&self) -> Result<String> {
        let info = self.service_key.verifying_key().to_public_key_der().map_err(internal)?;
        Ok(text::to_hex(&hash(&[info.as_bytes()])))
    }
}

impl Entry {
    fn leaf(&self) -> Hash {
        hash(&[&self.transaction_hash, &hash(&[self.evidence.as_bytes()]), &self.data_hash])
    }
}
