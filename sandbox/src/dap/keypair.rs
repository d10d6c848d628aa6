//! An aggregator's HPKE key, in the suite that DAP makes mandatory.

use hpke::aead::{Aead, AesGcm128};
use hpke::kdf::{HkdfSha256, Kdf};
use hpke::kem::X25519HkdfSha256 as X25519;
use hpke::{Deserializable, Kem, OpModeR, Serializable};
use rand_core::CryptoRng;
use veilkit::codec::Writer;
use veilkit::{Result, error};

use super::draft::Draft;
use super::report::Ciphertext;

/// With its number in the drafts.
#[derive(Clone, Copy)]
pub enum Role {
    Leader = 2,
    Helper = 3,
}

pub struct Keypair {
    pub config_id: u8,
    role: Role,
    private: <X25519 as Kem>::PrivateKey,
}

impl Keypair {
    pub fn generate(role: Role, config_id: u8, rng: &mut impl CryptoRng) -> Self {
        Self { config_id, role, private: X25519::gen_keypair_with_rng(rng).0 }
    }

    pub fn successor(&self, rng: &mut impl CryptoRng) -> Self {
        Self::generate(self.role, self.config_id.wrapping_add(1), rng)
    }

    /// A list of one config, or in DAP-01 the bare config.
    pub fn encode(&self, draft: Draft) -> Result<Vec<u8>> {
        let mut config = vec![self.config_id];
        for id in [X25519::KEM_ID, HkdfSha256::KDF_ID, AesGcm128::AEAD_ID] {
            config.put(id.to_be_bytes());
        }
        config.put_opaque::<2>("the key", &X25519::sk_to_pk(&self.private).to_bytes())?;
        if draft == Draft::Dap01 {
            return Ok(config);
        }
        let mut list = Vec::new();
        list.put_opaque::<2>("the list", &config)?;
        Ok(list)
    }

    pub fn open(&self, draft: Draft, share: &Ciphertext<'_>, aad: &[u8]) -> Result<Vec<u8>> {
        let info = [draft.name().as_bytes(), b" input share\x01", &[self.role as u8]].concat();
        let open = hpke::single_shot_open::<AesGcm128, HkdfSha256, X25519>;
        Deserializable::from_bytes(share.enc)
            .and_then(|enc| open(&OpModeR::Base, &self.private, &enc, &info, share.payload, aad))
            .ok()
            .filter(|_| share.config_id == self.config_id)
            .ok_or_else(|| error!(VerificationFailed, "a share does not decrypt"))
    }
}
