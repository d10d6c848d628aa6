//! Report extensions (section 4.4.3).

use super::Layout;
use crate::codec::Writer;
use crate::prelude::*;
use crate::secret::SecretVec;
use crate::{Result, bail, ensure};

/// `extension_type u16, opaque extension_data<0..2^16-1>`.
pub struct Extension {
    /// The registry's number.
    pub extension_type: u16,
    /// What the type defines.
    pub data: SecretVec,
    /// Whether it travels in the clear. `None` means encrypted, if the draft can do that.
    pub is_public: Option<bool>,
}

/// A report's two lists, encoded without their lengths. No type is in them twice.
pub struct Extensions {
    /// Goes into the report's metadata.
    pub public: Vec<u8>,
    /// Goes into each input share.
    pub private: SecretVec,
}

impl Extensions {
    /// Checks and encodes extensions.
    pub fn new(layout: Layout, extensions: &[Extension]) -> Result<Self> {
        let mut ordered: Vec<&Extension> = Vec::new();
        for extension in extensions {
            let (number, mut place) = (extension.extension_type, 0);
            for &&Extension { extension_type: other, .. } in &ordered {
                ensure!(
                    other != number,
                    InvalidArgument,
                    "the extension type {number} is given twice"
                );
                // DAP-18 wants increasing types.
                place += usize::from(layout != Layout::Dap18 || other < number);
            }
            ordered.insert(place, extension);
        }

        let (mut public, mut private) = (Vec::new(), Vec::new());
        for extension in ordered {
            match (layout, extension.is_public) {
                (Layout::Dap01, Some(false)) => {
                    bail!(InvalidArgument, "this draft has no private extensions")
                }
                (Layout::Dap07, Some(true)) => {
                    bail!(InvalidArgument, "this draft has no public extensions")
                }
                (Layout::Dap01, _) | (_, Some(true)) => public.push(extension),
                _ => private.push(extension),
            }
        }
        Ok(Self { public: encode(&public)?.to_vec(), private: encode(&private)? })
    }
}

fn encode(list: &[&Extension]) -> Result<SecretVec> {
    let size: u64 = list.iter().map(|extension| 4 + extension.data.len() as u64).sum();
    let Ok(size) = u16::try_from(size).map(usize::from) else {
        bail!(TooLarge, "the extensions take {size} bytes, but at most {} fit", u16::MAX)
    };
    let mut out = SecretVec::with_capacity(size);
    for extension in list {
        out.put(extension.extension_type.to_be_bytes());
        out.put_opaque::<2>("an extension's data", &extension.data)?;
    }
    Ok(out)
}
