//! The JSON receipts of CCF and Azure Confidential Ledger, which a node of the service signs.

use super::signer::Signer;
use crate::json::Json;
use crate::prelude::*;
use crate::receipts::der::Der;
use crate::receipts::digest::{Digest, sha256};
use crate::receipts::each::each;
use crate::receipts::file::{Content, File, json_receipt};
use crate::receipts::keys::{KeySet, PublicKey, Signed};
use crate::receipts::proof::{Leaf, Proof, Side, Start, Step};
use crate::receipts::x509::Certificate;
use crate::signature::{KeyKind, Verifier};
use crate::{Error, Result, bail, ensure, error, text};

/// One for each recovery of the service.
const MAX_ENDORSEMENTS: usize = 64;

/// A member's names in snake case and in camel case.
type Name = [&'static str; 2];

const LEAF_COMPONENTS: Name = ["leaf_components", "leafComponents"];
const WRITE_SET_DIGEST: Name = ["write_set_digest", "writeSetDigest"];
const COMMIT_EVIDENCE: Name = ["commit_evidence", "commitEvidence"];
const CLAIMS_DIGEST: Name = ["claims_digest", "claimsDigest"];
const NODE_ID: Name = ["node_id", "nodeId"];
const ENDORSEMENTS: Name = ["service_endorsements", "serviceEndorsements"];

pub(super) struct NodeSignature {
    /// In DER.
    signature: Vec<u8>,
    stated_node_id: Option<Digest>,
    node: Link,
    /// Each signed the certificate before it: earlier keys of the service, endorsed by later ones.
    endorsements: Vec<Link>,
}

/// What counts of a certificate.
struct Link {
    key: PublicKey,
    /// The hash of the key as the certificate has it.
    id: Digest,
    is_authority: bool,
    signed: Signed,
}

pub(super) fn read(json: Json<'_>) -> Result<(Proof<'_>, NodeSignature)> {
    let Some(json) = json_receipt(json) else {
        let is_loading = json.get("state").string() == Some("Loading");
        ensure!(!is_loading, Malformed, "the ledger was still loading the receipt: ask it again");
        bail!(Malformed, "this JSON is not a receipt, which has a cert, a proof and a signature");
    };
    let steps = json.get("proof").items().ok_or_else(|| is_not("proof", "a list"))?;
    let proof = Proof::new(Start::Leaf(leaf(json)?), each(steps, step)?)?;
    Ok((proof, NodeSignature::read(json)?))
}

impl NodeSignature {
    fn read(json: Json<'_>) -> Result<Self> {
        let endorsements = optional(json, ENDORSEMENTS, |list, name| {
            let count = list.items().ok_or_else(|| is_not(name, "a list"))?.count();
            ensure!(
                count <= MAX_ENDORSEMENTS,
                TooLarge,
                "{name} has over {MAX_ENDORSEMENTS} items"
            );
            each(list.elements(), |pem| Link::read(pem, name))
        })?;
        let signature = json.get("signature").string().and_then(text::from_any_base64);
        Ok(Self {
            signature: signature.ok_or_else(|| is_not("signature", "base64"))?,
            stated_node_id: optional(json, NODE_ID, digest)?,
            node: Link::read(json.get("cert"), "cert")?,
            endorsements: endorsements.unwrap_or_default(),
        })
    }

    pub(super) fn node_id(&self) -> Digest {
        self.node.id
    }

    pub(super) async fn verify(
        &self,
        root: &Digest,
        keys: &KeySet,
        verifier: &impl Verifier,
    ) -> Result<Signer> {
        // The root is the digest that is signed: it is not hashed again.
        let signed_root = Signed::der_ecdsa(None, root, &self.signature);
        ensure!(
            signed_root.is_by(&self.node.key, verifier).await,
            VerificationFailed,
            "the node's signature does not hold for the receipt's proof"
        );
        ensure!(
            self.stated_node_id.is_none_or(|id| id == self.node.id),
            VerificationFailed,
            "the receipt's node ID is not that of its certificate"
        );

        let (mut last, mut earlier) = (&self.node, None);
        for endorsement in &self.endorsements {
            // Or any node's key could endorse a forger's.
            ensure!(
                endorsement.is_authority,
                VerificationFailed,
                "a service endorsement is not a CA certificate"
            );
            ensure!(
                last.signed.is_by(&endorsement.key, verifier).await,
                VerificationFailed,
                "a service endorsement did not sign the certificate before it"
            );
            let held = keys.get(&endorsement.key, &last.signed);
            earlier = earlier.or(held.map(|key| (key, &last.signed)));
            last = endorsement;
        }
        // The caller may hold the service's key from before a recovery, or from after it.
        let present = keys.signer_of(&last.signed, verifier).await.map(|key| (key, &last.signed));
        let signer = present.or(earlier).map(|(key, signed)| Signer::new(keys, key, None, signed));
        signer.ok_or_else(|| {
            error!(
                UnknownKey,
                "none of the given keys endorsed the node that signed the receipt: use the service \
                 certificate of the ledger that issued it"
            )
        })
    }
}

impl Link {
    fn read(pem: Json<'_>, name: &str) -> Result<Self> {
        let invalid = || is_not(name, "one certificate in PEM");
        let file = pem.string().and_then(|pem| File::read(pem.as_bytes()).ok());
        let Some(Content::Pem(blocks)) = file.map(|file| file.content) else {
            return Err(invalid());
        };
        let [block] = &blocks[..] else { return Err(invalid()) };
        let certificate =
            Der::parse(&block.der).and_then(Certificate::parse).ok_or_else(invalid)?;
        let key = PublicKey::from_info(certificate.public_key_info)?;
        ensure!(
            matches!(key.kind, KeyKind::P256 | KeyKind::P384),
            Unsupported,
            "the key in the receipt's {name} is not on P-256 or P-384"
        );
        let Certificate { to_be_signed, signature, public_key_info, .. } = certificate;
        Ok(Self {
            key,
            id: sha256(&[public_key_info.encoded]),
            is_authority: certificate.is_authority(),
            signed: Signed::der_ecdsa(Some(certificate.hash()?), to_be_signed, signature),
        })
    }
}

fn leaf(json: Json<'_>) -> Result<Leaf<'_>> {
    let Some(components) = optional(json, LEAF_COMPONENTS, |components, _| Ok(components))? else {
        ensure!(
            !json.get("leaf").exists(),
            Unsupported,
            "receipts with a bare leaf, as of signature transactions, bind no data and are not supported"
        );
        return Err(is_not(LEAF_COMPONENTS[0], "there"));
    };
    let transaction_hash = optional(components, WRITE_SET_DIGEST, digest)?;
    let transaction_hash = transaction_hash.ok_or_else(|| is_not(WRITE_SET_DIGEST[0], "there"))?;
    let evidence = optional(components, COMMIT_EVIDENCE, |evidence, name| {
        evidence.string().ok_or_else(|| is_not(name, "text"))
    })?;
    // Such a leaf has the form of an inner node.
    let evidence = evidence.ok_or_else(|| {
        error!(
            Unsupported,
            "receipts without commit evidence, as before CCF 2.0, are not supported"
        )
    })?;
    Leaf::new(transaction_hash, evidence, optional(components, CLAIMS_DIGEST, digest)?)
}

fn step(step: Json<'_>) -> Result<Step> {
    let mut sides = step.entries().filter(|(_, value)| value.exists());
    let (side, sibling) = match (sides.next(), sides.next()) {
        (Some(("left", sibling)), None) => (Side::Left, sibling),
        (Some(("right", sibling)), None) => (Side::Right, sibling),
        _ => return Err(is_not("proof", "a list of steps that are either left or right")),
    };
    Ok(Step { side, sibling: digest(sibling, "sibling")? })
}

/// Reads a member under either of its names. With both, readers could differ on which one counts.
fn optional<'a, T>(
    object: Json<'a>,
    [snake, camel]: Name,
    read: fn(Json<'a>, &str) -> Result<T>,
) -> Result<Option<T>> {
    match (object.get(snake).exists(), object.get(camel).exists()) {
        (true, true) => bail!(Malformed, "the receipt has both {snake} and {camel}"),
        (true, false) => read(object.get(snake), snake).map(Some),
        (false, true) => read(object.get(camel), camel).map(Some),
        (false, false) => Ok(None),
    }
}

fn digest(hex: Json<'_>, name: &str) -> Result<Digest> {
    let digest = hex.string().and_then(text::from_hex).and_then(|bytes| bytes.try_into().ok());
    digest.ok_or_else(|| is_not(name, "32 bytes in hex"))
}

fn is_not(name: &str, expected: &str) -> Error {
    error!(Malformed, "the receipt's {name} is not {expected}")
}
