//! A certificate of the chain, with the extensions that we understand (RFC 5280, section 4.2).

use der::Decode;
use x509_cert::Version;
use x509_cert::ext::Extension;
use x509_cert::ext::pkix::name::GeneralName;
use x509_cert::ext::pkix::{
    BasicConstraints, InhibitAnyPolicy, KeyUsage, NameConstraints, PolicyConstraints,
    SubjectAltName,
};
use x509_cert::name::Name;

use super::{names, oid};
use crate::prelude::*;
use crate::receipts::der::Der;
use crate::receipts::x509;
use crate::{Error, Result, bail, ensure, error};

const KEY_USAGE: &str = "2.5.29.15";
const SUBJECT_ALT_NAME: &str = "2.5.29.17";
const BASIC_CONSTRAINTS: &str = "2.5.29.19";
const NAME_CONSTRAINTS: &str = "2.5.29.30";
const CERTIFICATE_POLICIES: &str = "2.5.29.32";
const POLICY_MAPPINGS: &str = "2.5.29.33";
const POLICY_CONSTRAINTS: &str = "2.5.29.36";
const EXTENDED_KEY_USAGE: &str = "2.5.29.37";
const INHIBIT_ANY_POLICY: &str = "2.5.29.54";
const FULCIO_ISSUER: &str = "1.3.6.1.4.1.57264.1.1";

/// In any one list, since lists are compared with each other.
const MAX_ENTRIES: usize = 256;

pub(super) struct Certificate<'a> {
    pub(super) der: &'a [u8],
    /// Counted from 1, the signer's.
    place: usize,
    /// The bytes that were signed and the key's, which must not be encoded anew.
    pub(super) raw: x509::Certificate<'a>,
    pub(super) issuer: Name,
    pub(super) subject: Name,
    pub(super) basic_constraints: Option<BasicConstraints>,
    pub(super) key_usage: Option<KeyUsage>,
    pub(super) extended_usages: Vec<String>,
    pub(super) alternative_names: Vec<GeneralName>,
    pub(super) name_constraints: Option<NameConstraints>,
    pub(super) policies: Policies,
    pub(super) fulcio_issuer: Option<Vec<u8>>,
}

/// The four extensions about policies, which are named by their dotted identifiers.
#[derive(Default)]
pub(super) struct Policies {
    pub(super) asserted: Vec<String>,
    /// From the issuer's domain to the subject's.
    pub(super) mappings: Vec<(String, String)>,
    pub(super) require_explicit: Option<u32>,
    pub(super) inhibit_mapping: Option<u32>,
    pub(super) inhibit_any: Option<u32>,
}

impl<'a> Certificate<'a> {
    pub(super) fn read(der: &'a [u8], place: usize) -> Result<Self> {
        Self::parse(der, place).map_err(|error| at(place, error))
    }

    /// Names this certificate in an error about it.
    pub(super) fn blame<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| at(self.place, error))
    }

    pub(super) fn is_self_issued(&self) -> bool {
        names::are_same(&self.issuer, &self.subject)
    }

    fn parse(der: &'a [u8], place: usize) -> Result<Self> {
        let parsed = x509_cert::Certificate::from_der(der).ok();
        let raw = Der::parse(der).and_then(x509::Certificate::parse);
        let (parsed, raw) = parsed.zip(raw).ok_or_else(|| {
            error!(Malformed, "it is damaged, or names a field by an OID that cannot be read")
        })?;
        let fields = parsed.tbs_certificate();
        let extensions = fields.extensions().map_or(&[][..], Vec::as_slice);
        ensure!(
            extensions.is_empty() || fields.version() == Version::V3,
            Malformed,
            "it has extensions, and is not of version 3"
        );
        require_few(fields.issuer().iter().count().max(fields.subject().iter().count()))?;
        let mut certificate = Self {
            der,
            place,
            raw,
            issuer: fields.issuer().clone(),
            subject: fields.subject().clone(),
            basic_constraints: None,
            key_usage: None,
            extended_usages: Vec::new(),
            alternative_names: Vec::new(),
            name_constraints: None,
            policies: Policies::default(),
            fulcio_issuer: None,
        };
        for (index, extension) in extensions.iter().enumerate() {
            let id = extension.extn_id;
            let is_first = extensions[..index].iter().all(|earlier| earlier.extn_id != id);
            let added = if is_first {
                certificate.add(extension)
            } else {
                Err(error!(Malformed, "it is there twice"))
            };
            added.map_err(|error| error.within(&format_args!("the extension {id}")))?;
        }
        Ok(certificate)
    }

    fn add(&mut self, extension: &Extension) -> Result<()> {
        let value = extension.extn_value.as_bytes();
        match extension.extn_id.to_string().as_str() {
            BASIC_CONSTRAINTS => self.basic_constraints = Some(decode(value)?),
            KEY_USAGE => self.key_usage = Some(decode(value)?),
            EXTENDED_KEY_USAGE => self.extended_usages = list(value, oid::dotted)?,
            SUBJECT_ALT_NAME => self.alternative_names = alternative_names(value)?,
            NAME_CONSTRAINTS => {
                let constraints: NameConstraints = decode(value)?;
                let lists = [&constraints.permitted_subtrees, &constraints.excluded_subtrees];
                require_few(lists.into_iter().flatten().map(Vec::len).sum())?;
                self.name_constraints = Some(constraints);
            }
            CERTIFICATE_POLICIES => {
                self.policies.asserted =
                    list(value, |policy| oid::dotted(*policy.sequence()?.first()?))?;
            }
            POLICY_MAPPINGS => {
                self.policies.mappings = list(value, |mapping| {
                    let [from, to] = mapping.tuple()?.map(oid::dotted);
                    from.zip(to)
                })?;
            }
            POLICY_CONSTRAINTS => {
                let constraints: PolicyConstraints = decode(value)?;
                self.policies.require_explicit = constraints.require_explicit_policy;
                self.policies.inhibit_mapping = constraints.inhibit_policy_mapping;
            }
            INHIBIT_ANY_POLICY => {
                self.policies.inhibit_any = Some(decode::<InhibitAnyPolicy>(value)?.0);
            }
            // The method forbids a critical one of Fulcio's, too.
            _ if extension.critical => bail!(Unsupported, "it is critical, and not supported"),
            FULCIO_ISSUER => self.fulcio_issuer = Some(value.into()),
            _ => {}
        }
        Ok(())
    }
}

/// The method's model of a certificate has no place for other types.
fn alternative_names(value: &[u8]) -> Result<Vec<GeneralName>> {
    let SubjectAltName(names) = decode(value)?;
    require_few(names.len())?;
    for name in &names {
        let kind = match name {
            GeneralName::OtherName(_) => "otherName",
            GeneralName::EdiPartyName(_) => "ediPartyName",
            GeneralName::IpAddress(_) => "iPAddress",
            GeneralName::RegisteredId(_) => "registeredID",
            _ => continue,
        };
        bail!(Unsupported, "an alternative name of the type {kind} is not supported");
    }
    Ok(names)
}

fn decode<'a, T: Decode<'a>>(value: &'a [u8]) -> Result<T> {
    T::from_der(value).map_err(|_| damaged())
}

fn list<T>(value: &[u8], read: fn(Der<'_>) -> Option<T>) -> Result<Vec<T>> {
    let items = Der::parse(value).and_then(Der::sequence).ok_or_else(damaged)?;
    require_few(items.len())?;
    items.into_iter().map(|item| read(item).ok_or_else(damaged)).collect()
}

fn require_few(count: usize) -> Result<()> {
    ensure!(count <= MAX_ENTRIES, TooLarge, "it has a list of over {MAX_ENTRIES} entries");
    Ok(())
}

fn damaged() -> Error {
    error!(Malformed, "it is damaged")
}

fn at(place: usize, error: Error) -> Error {
    error.within(&format_args!("certificate {place} of the chain"))
}
