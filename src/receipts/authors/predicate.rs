//! What an identifier says of the signer's own certificate. Each value is compared whole.

use x509_cert::attr::AttributeTypeAndValue;
use x509_cert::ext::pkix::name::GeneralName;

use super::certificate::Certificate;
use super::{names, oid};
use crate::error::Quoted;
use crate::prelude::*;
use crate::{Result, bail, ensure, error, text};

/// RFC 4514's. `S` is not in the method, but Microsoft's ledger takes it for `ST`.
const LABELS: [(&str, &str); 8] = [
    ("CN", "2.5.4.3"),
    ("C", "2.5.4.6"),
    ("L", "2.5.4.7"),
    ("ST", "2.5.4.8"),
    ("S", "2.5.4.8"),
    ("STREET", "2.5.4.9"),
    ("O", "2.5.4.10"),
    ("OU", "2.5.4.11"),
];

pub(super) struct Predicate<'a> {
    text: &'a str,
    condition: Condition<'a>,
}

enum Condition<'a> {
    /// Attributes by their dotted types.
    Subject(Vec<(&'a str, String)>),
    Email(String),
    Dns(String),
    Uri(String),
    Usage(&'a str),
    FulcioIssuer(String),
}

impl<'a> Predicate<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        // Split before decoding, as a value may hold an escaped colon.
        let condition = match text.split(':').collect::<Vec<_>>()[..] {
            ["subject", ref pairs @ ..] if !pairs.is_empty() && pairs.len() % 2 == 0 => {
                Condition::Subject(attributes(pairs.as_chunks().0)?)
            }
            ["san", "email", value] => Condition::Email(decode(value)?),
            ["san", "dns", value] => Condition::Dns(decode(value)?),
            ["san", "uri", value] => Condition::Uri(decode(value)?),
            ["san", kind, _] => {
                bail!(Unsupported, "the type of name {} is not email, dns or uri", Quoted(kind))
            }
            ["eku", usage] if oid::is_dotted(usage) => Condition::Usage(usage),
            ["fulcio-issuer", host] => {
                Condition::FulcioIssuer(format!("https://{}", decode(host)?))
            }
            ["subject" | "san" | "eku" | "fulcio-issuer" | "", ..] => {
                bail!(InvalidArgument, "the predicate {} is not well formed", Quoted(text))
            }
            _ => bail!(Unsupported, "the predicate {} is not known", Quoted(text)),
        };
        Ok(Self { text, condition })
    }

    pub(super) fn require(&self, leaf: &Certificate<'_>) -> Result<()> {
        let has_attribute = |(kind, value): &(&str, String)| {
            let is_it = |own: &AttributeTypeAndValue| {
                own.oid.to_string() == *kind && names::text(own).as_ref() == Some(value)
            };
            leaf.subject.iter().any(is_it)
        };
        let holds = match &self.condition {
            Condition::Subject(attributes) => attributes.iter().all(has_attribute),
            Condition::Usage(usage) => leaf.extended_usages.iter().any(|own| own == usage),
            Condition::FulcioIssuer(url) => leaf.fulcio_issuer.as_deref() == Some(url.as_bytes()),
            wanted => leaf.alternative_names.iter().any(|name| match (wanted, name) {
                (Condition::Email(value), GeneralName::Rfc822Name(own))
                | (Condition::Dns(value), GeneralName::DnsName(own))
                | (Condition::Uri(value), GeneralName::UniformResourceIdentifier(own)) => {
                    own.as_str() == value
                }
                _ => false,
            }),
        };
        ensure!(holds, VerificationFailed, "the predicate {} does not hold", Quoted(self.text));
        Ok(())
    }
}

fn attributes<'a>(pairs: &[[&'a str; 2]]) -> Result<Vec<(&'a str, String)>> {
    let mut attributes = Vec::new();
    for [key, value] in pairs {
        let labelled = LABELS.iter().find(|(label, _)| label == key).map(|(_, kind)| *kind);
        let kind = labelled.or(oid::is_dotted(key).then_some(key));
        let kind = kind
            .ok_or_else(|| error!(Unsupported, "the subject's key {} is not known", Quoted(key)))?;
        ensure!(
            attributes.iter().all(|(earlier, _)| *earlier != kind),
            InvalidArgument,
            "the subject's key {} is repeated",
            Quoted(key)
        );
        attributes.push((kind, decode(value)?));
    }
    Ok(attributes)
}

/// RFC 3986, section 2.1.
fn decode(value: &str) -> Result<String> {
    let decoded = || {
        let mut pieces = value.split('%');
        let mut bytes = Vec::from(pieces.next()?);
        for piece in pieces {
            let (digits, rest) = piece.split_at_checked(2)?;
            bytes.extend(text::from_hex(digits)?);
            bytes.extend(rest.as_bytes());
        }
        String::from_utf8(bytes).ok().filter(|text| !text.is_empty())
    };
    decoded().ok_or_else(|| {
        error!(InvalidArgument, "the value {} is not percent-encoded UTF-8", Quoted(value))
    })
}
