//! A gateway's key configurations (section 3), and the choice among them.

use crate::codec::Reader;
use crate::hpke::{Cipher, Kem, PublicKey, Suite};
use crate::prelude::*;
use crate::{ErrorKind, Result, ensure, error};

const SUBJECT: &str = "the list of the gateway's keys";

/// One of a gateway's keys, with the algorithms that we use it with.
#[derive(Clone)]
pub struct GatewayKey {
    pub(super) id: u8,
    pub(super) suite: Suite,
    pub(super) public: PublicKey,
}

impl GatewayKey {
    /// The first usable key of an `application/ohttp-keys` list, or of one bare configuration.
    /// A list with any fault is refused whole (section 3.2).
    pub fn choose(bytes: &[u8]) -> Result<Self> {
        let listed = Reader::read_all(bytes, SUBJECT, |list| {
            list.items(|list| list.nested::<2, _>(Self::read))
        });
        let keys = listed.or_else(|error| {
            Reader::read_all(bytes, SUBJECT, Self::read_bare).ok().flatten().ok_or_else(|| {
                error!(
                    Malformed,
                    "the gateway's keys are neither a sound application/ohttp-keys list nor one \
                     configuration for X25519 or P-256 ({error})"
                )
            })
        })?;
        ensure!(!keys.is_empty(), Malformed, "{SUBJECT} is empty");
        keys.into_iter().flatten().next().ok_or_else(|| {
            error!(
                Unsupported,
                "none of the gateway's keys is for X25519 or P-256, with HKDF-SHA256, and AES-GCM \
                 or ChaCha20-Poly1305"
            )
        })
    }

    /// Without a length, only a KEM that we have shows that the bytes are a configuration at all.
    fn read_bare(reader: &mut Reader<'_>) -> Result<Option<Vec<Option<Self>>>> {
        let (id, kem) = (reader.u8()?, reader.u16()?);
        let read = |curve| Ok(vec![Self::read_key(id, curve, reader)?]);
        Kem::numbered(kem).map(read).transpose()
    }

    /// `id u8, kem u16, public key, algorithms<4..65532>`. `None` for algorithms that we lack.
    fn read(reader: &mut Reader<'_>) -> Result<Option<Self>> {
        let (id, kem) = (reader.u8()?, reader.u16()?);
        let Some(curve) = Kem::numbered(kem) else {
            reader.rest();
            return Ok(None);
        };
        Self::read_key(id, curve, reader)
    }

    fn read_key(id: u8, curve: Kem, reader: &mut Reader<'_>) -> Result<Option<Self>> {
        let bytes = reader.bytes(if curve == Kem::X25519 { 32 } else { 65 })?;
        let suites = reader.nested::<2, _>(|pairs| {
            pairs.items(|pair| Ok(Suite { kem: curve as u16, kdf: pair.u16()?, aead: pair.u16()? }))
        })?;
        ensure!(!suites.is_empty(), Malformed, "{SUBJECT} has a key without algorithms");
        let mut chosen: Option<Self> = None;
        for suite in suites {
            match PublicKey::new(suite, bytes) {
                Ok(public) if chosen.as_ref().is_none_or(Self::needs_download) => {
                    chosen = Some(Self { id, suite, public });
                }
                Err(error) if error.kind() != ErrorKind::Unsupported => return Err(error),
                _ => {}
            }
        }
        Ok(chosen)
    }

    /// WebCrypto lacks this cipher, so any other is preferred.
    fn needs_download(&self) -> bool {
        self.suite.aead == Cipher::ChaCha20Poly1305 as u16
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind::{Malformed, Unsupported};

    fn config(id: u8, kem: u8, size: usize, pairs: &[(u8, u8)]) -> Vec<u8> {
        let pairs: Vec<_> = pairs.iter().flat_map(|&(kdf, aead)| [0, kdf, 0, aead]).collect();
        [&[id, 0, kem][..], &vec![4; size], &list(&[pairs])].concat()
    }

    fn list(items: &[Vec<u8>]) -> Vec<u8> {
        let length = |item: &[u8]| u16::try_from(item.len()).unwrap().to_be_bytes();
        items.iter().flat_map(|item| [&length(item)[..], item].concat()).collect()
    }

    #[test]
    fn the_first_usable_key_is_taken_and_a_faulty_list_is_refused_whole() {
        let good = |id| config(id, 0x20, 32, &[(1, 1)]);
        let (hybrid, sha384) = (config(1, 0x30, 1216, &[(1, 1)]), config(2, 0x20, 32, &[(2, 1)]));
        for (bytes, expected) in [
            (good(0), Ok((0, 1))),
            (good(128), Ok((128, 1))),
            (config(3, 0x10, 65, &[(1, 3)]), Ok((3, 3))),
            (config(3, 0x20, 32, &[(1, 3), (1, 9), (1, 2), (1, 1)]), Ok((3, 2))),
            (list(&[hybrid.clone(), sha384.clone(), good(3), good(4)]), Ok((3, 1))),
            (list(&[hybrid]), Err(Unsupported)),
            (sha384, Err(Unsupported)),
            (vec![], Err(Malformed)),
            (b"<html>Sign in</html>".into(), Err(Malformed)),
            (list(&[good(1), config(2, 0x20, 31, &[(1, 1)])]), Err(Malformed)),
            (list(&[good(1), config(2, 0x20, 32, &[])]), Err(Malformed)),
            (list(&[good(1), vec![]]), Err(Malformed)),
            ([list(&[good(1)]), vec![0]].concat(), Err(Malformed)),
        ] {
            let chosen = GatewayKey::choose(&bytes).map(|key| (key.id, key.suite.aead));
            assert_eq!(chosen.map_err(|error| error.kind()), expected, "{bytes:?}");
        }
    }
}
