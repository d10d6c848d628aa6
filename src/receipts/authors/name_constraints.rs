//! The names that an authority may vouch for (RFC 5280, section 4.2.1.10).

use core::mem::discriminant;

use der::asn1::{Ia5String, ObjectIdentifier};
use x509_cert::ext::pkix::NameConstraints;
use x509_cert::ext::pkix::constraints::name::GeneralSubtree;
use x509_cert::ext::pkix::name::GeneralName::{
    self, DirectoryName, DnsName, Rfc822Name, UniformResourceIdentifier as Uri,
};

use super::certificate::Certificate;
use super::names;
use crate::error::Quoted;
use crate::prelude::*;
use crate::{Result, ensure, error, text};

const EMAIL_ADDRESS: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.9.1");

pub(super) fn require(constraints: &NameConstraints, certificate: &Certificate<'_>) -> Result<()> {
    let Certificate { subject, alternative_names, .. } = certificate;
    let mut all = alternative_names.clone();
    all.extend((!subject.is_empty()).then(|| DirectoryName(subject.clone())));
    for attribute in subject.iter().filter(|attribute| attribute.oid == EMAIL_ADDRESS) {
        let address = names::text(attribute).and_then(|text| Ia5String::new(&text).ok());
        all.push(Rfc822Name(address.ok_or_else(|| error!(Malformed, "its email is not ASCII"))?));
    }
    for name in &all {
        let permitted = verdicts(constraints.permitted_subtrees.as_deref(), name)?;
        let excluded = verdicts(constraints.excluded_subtrees.as_deref(), name)?;
        ensure!(
            (permitted.is_empty() || permitted.contains(&true)) && !excluded.contains(&true),
            VerificationFailed,
            "the name constraints of an authority above it do not allow {}",
            describe(name)
        );
    }
    Ok(())
}

/// For each subtree of the name's own type, whether the name is in it.
fn verdicts(subtrees: Option<&[GeneralSubtree]>, name: &GeneralName) -> Result<Vec<bool>> {
    let applies = |subtree: &&GeneralSubtree| discriminant(&subtree.base) == discriminant(name);
    let judge = |GeneralSubtree { base, minimum, maximum }: &GeneralSubtree| {
        let verdict = is_within(name, base).filter(|_| *minimum == 0 && maximum.is_none());
        verdict.ok_or_else(|| {
            error!(Unsupported, "name constraints cannot be applied to {}", describe(name))
        })
    };
    subtrees.unwrap_or_default().iter().filter(applies).map(judge).collect()
}

fn is_within(name: &GeneralName, base: &GeneralName) -> Option<bool> {
    Some(match (name, base) {
        (DirectoryName(name), DirectoryName(base)) => names::is_within(name, base),
        (DnsName(name), DnsName(base)) => {
            let (name, base) = (name.as_str(), base.as_str());
            base.is_empty() || is_at(name, base)? || is_at(name, &format!(".{base}"))?
        }
        (Rfc822Name(name), Rfc822Name(base)) => {
            let (user, host) = name.as_str().rsplit_once('@')?;
            match base.as_str().rsplit_once('@') {
                Some((only, base)) => user == only && is_at(host, base)?,
                None => is_at(host, base.as_str())?,
            }
        }
        (Uri(name), Uri(base)) => is_at(host_of(name.as_str())?, base.as_str())?,
        _ => return None,
    })
}

/// Whether `host` is `base`, or below it if that begins with a period. `None` if it is no domain
/// name, and so might slip past an exclusion.
fn is_at(host: &str, base: &str) -> Option<bool> {
    let [host, base] = [host, base].map(|name| name.trim_end_matches('.').to_ascii_lowercase());
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-._*".contains(&byte);
    let is_address = host.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    (host.bytes().all(is_plain) && !is_address)
        .then(|| if base.starts_with('.') { host.ends_with(&base) } else { host == base })
}

fn host_of(uri: &str) -> Option<&str> {
    let (_, rest) = text::split(uri, "://").filter(|(scheme, _)| !scheme.contains([':', '/']))?;
    let authority = rest.split(['/', '?', '#']).next().filter(|it| !it.contains('\\'))?;
    authority.rsplit('@').next()?.split(':').next()
}

fn describe(name: &GeneralName) -> String {
    match name {
        DnsName(text) | Rfc822Name(text) | Uri(text) => Quoted(text.as_str()).to_string(),
        _ => "its distinguished name".into(),
    }
}
