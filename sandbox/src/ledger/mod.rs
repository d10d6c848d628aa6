//! A transparency service, and an author who signs statements for it.

mod author;
mod certificate;
mod cose;
mod merkle;
mod proofs;
mod receipts;
mod routes;
mod signer;

use rand_core::CryptoRng;
use serde::Deserialize;
use serde_json::{Value, json};
use veilkit::{Result, text};

use self::author::Author;
use self::certificate::Role;
use self::cose::{Sign1, cbor};
use self::merkle::{Hash, Tree, hash};
use self::proofs::Proofs;
use self::signer::{Curve, Signer};

const EMPTY_MAP: [u8; 1] = [0xa0];
/// The first part of a transaction ID, before any recovery.
const FIRST_VIEW: usize = 2;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Setup {
    issuer: String,
    #[serde(default)]
    curve: Curve,
    #[serde(default)]
    tree: Tree,
    /// Whether statements carry a chain, and the claims that go with one.
    #[serde(default)]
    certified: bool,
}

pub struct Ledger {
    setup: Setup,
    author: Author,
    earlier_eras: Vec<Era>,
    era: Era,
    entries: Vec<Entry>,
    leaves: Vec<Hash>,
    /// The signature over the tree as it stands, once a receipt has needed it.
    signed_root: Option<Sign1>,
}

/// The time between two recoveries.
struct Era {
    service: Signer,
    node: Signer,
}

struct Entry {
    transaction_hash: Vec<u8>,
    evidence: String,
    claim_digest: Vec<u8>,
    /// How many recoveries came before it.
    era: usize,
}

impl Setup {
    pub fn named(issuer: &str) -> Self {
        Self {
            issuer: issuer.into(),
            curve: Curve::default(),
            tree: Tree::default(),
            certified: true,
        }
    }
}

impl Ledger {
    pub fn new(setup: Setup, rng: &mut impl CryptoRng) -> Self {
        Self {
            author: Author::new(setup.curve, setup.certified, rng),
            earlier_eras: Vec::new(),
            era: Era::new(setup.curve, rng),
            entries: Vec::new(),
            leaves: Vec::new(),
            signed_root: None,
            setup,
        }
    }

    /// Records an entry and gives its number, from 1. No size is checked, so that verifiers' checks
    /// can be tested under a sound signature.
    pub fn append(
        &mut self,
        claim_digest: Vec<u8>,
        transaction_hash: Option<Vec<u8>>,
        evidence: Option<String>,
    ) -> usize {
        let (number, era) = (self.size() + 1, self.earlier_eras.len());
        let transaction_hash = transaction_hash
            .unwrap_or_else(|| hash(&[&number.to_be_bytes(), &claim_digest]).into());
        let evidence = evidence.unwrap_or_else(|| {
            format!(
                "ce:{}.{number}:{}",
                FIRST_VIEW + era,
                text::to_hex(&hash(&[&transaction_hash]))
            )
        });
        self.leaves.push(match self.setup.tree {
            Tree::Ccf => hash(&[&transaction_hash, &hash(&[evidence.as_bytes()]), &claim_digest]),
            Tree::Rfc9162 => hash(&[&[0], &claim_digest]),
        });
        self.entries.push(Entry { transaction_hash, evidence, claim_digest, era });
        self.signed_root = None;
        number
    }

    /// Signs `payload` as a statement, records it, and gives the transparent statement.
    pub fn register(&mut self, payload: &[u8], now: u64) -> Result<Vec<u8>> {
        let statement = self.author.sign(payload, &format!("entry-{}", self.size() + 1), now)?;
        let digest = hash(&[&statement.encode(&EMPTY_MAP, Some(payload))?]);
        let number = self.append(digest.into(), None, None);
        let receipt = self.receipt(&Proofs::of_entry(number), now)?;
        statement.encode(&cbor(|c| c.map(1)?.u16(394)?.array(1)?.bytes(&receipt))?, Some(payload))
    }

    /// Disaster recovery: the entries stay, and the service gets a new key.
    pub fn recover(&mut self, rng: &mut impl CryptoRng) {
        self.earlier_eras.push(std::mem::replace(&mut self.era, Era::new(self.setup.curve, rng)));
        self.signed_root = None;
    }

    pub fn size(&self) -> usize {
        self.entries.len()
    }

    pub fn root(&self) -> Hash {
        self.setup.tree.root(&self.leaves)
    }

    /// A JWKS of every key that the service has had.
    pub fn keys(&self) -> Result<Value> {
        let keys = self.eras().map(|era| era.service.jwk()).collect::<Result<Vec<_>>>()?;
        Ok(json!({ "keys": keys }))
    }

    pub fn author_keys(&self) -> Result<Value> {
        Ok(json!({ "keys": [self.author.key.jwk()?] }))
    }

    pub fn author_id(&self) -> Result<Option<String>> {
        self.author.id()
    }

    /// The service's own, under its present key.
    pub fn certificate(&self) -> Result<String> {
        certificate::issue(&self.era.service, Role::Service, &self.era.service)
    }

    fn eras(&self) -> impl Iterator<Item = &Era> {
        self.earlier_eras.iter().chain([&self.era])
    }
}

impl Era {
    fn new(curve: Curve, rng: &mut impl CryptoRng) -> Self {
        Self { service: Signer::new(curve, rng), node: Signer::new(curve, rng) }
    }
}
