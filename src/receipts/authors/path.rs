//! Path validation (RFC 5280, section 6.1), without dates and revocation. As in OpenSSL, the
//! anchor's own constraints on length and names count too.

use super::certificate::Certificate;
use super::{name_constraints, names, policies, scheme};
use crate::receipts::keys::PublicKey;
use crate::signature::Verifier;
use crate::{Result, ensure};

/// `chain` runs from the leaf to the anchor, each certificate signed by the next.
pub(super) async fn validate(chain: &[Certificate<'_>], verifier: &impl Verifier) -> Result<()> {
    for (index, issuer) in chain.iter().enumerate().skip(1) {
        let (below, subject) = (&chain[..index], &chain[index - 1]);
        ensure!(
            below.iter().all(|other| other.der != issuer.der),
            VerificationFailed,
            "the chain has a certificate twice"
        );
        let key = issuer.blame(PublicKey::from_info(issuer.raw.public_key_info))?;
        subject.blame(require_issued(subject, issuer, &key, verifier).await)?;
        issuer.blame(require_authority(issuer, &below[1..]))?;
        if let Some(constraints) = &issuer.name_constraints {
            let intermediates = below[1..].iter().filter(|one| !one.is_self_issued());
            for bound in intermediates.chain(&below[..1]) {
                bound.blame(name_constraints::require(constraints, bound))?;
            }
        }
    }
    policies::validate(chain.split_last().map_or(chain, |(_anchor, path)| path))
}

async fn require_issued(
    subject: &Certificate<'_>,
    issuer: &Certificate<'_>,
    key: &PublicKey,
    verifier: &impl Verifier,
) -> Result<()> {
    ensure!(
        names::are_same(&subject.issuer, &issuer.subject),
        VerificationFailed,
        "its issuer is not the subject of the next"
    );
    ensure!(
        scheme::signed(&subject.raw)?.is_by(key, verifier).await,
        VerificationFailed,
        "its signature does not hold under the key of the next"
    );
    Ok(())
}

/// Section 6.1.4, steps (k) to (n). `intermediates` are those between this one and the leaf.
fn require_authority(issuer: &Certificate<'_>, intermediates: &[Certificate<'_>]) -> Result<()> {
    let constraints = issuer.basic_constraints.as_ref().filter(|constraints| constraints.ca);
    ensure!(constraints.is_some(), VerificationFailed, "it is not a CA certificate");
    ensure!(
        issuer.key_usage.is_none_or(|usage| usage.key_cert_sign()),
        VerificationFailed,
        "its key usage lacks keyCertSign"
    );
    let length = intermediates.iter().filter(|one| !one.is_self_issued()).count();
    ensure!(
        constraints
            .and_then(|own| own.path_len_constraint)
            .is_none_or(|most| length <= usize::from(most)),
        VerificationFailed,
        "the path below it is longer than it allows"
    );
    Ok(())
}
