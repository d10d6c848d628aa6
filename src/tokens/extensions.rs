//! A token's public metadata (draft-ietf-privacypass-auth-scheme-extensions).

use crate::Result;
use crate::codec::Writer;
use crate::prelude::*;

/// `Extension extensions<0..2^16-1>`, each of them `extension_type u16, extension_data<0..2^16-1>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extensions(pub(super) Vec<u8>);

impl Default for Extensions {
    fn default() -> Self {
        Self(vec![0, 0])
    }
}

impl Extensions {
    /// Encodes types with their data. The draft wants them in the order of their types, and those
    /// of one type stay in the order given.
    pub fn new(extensions: &[(u16, Vec<u8>)]) -> Result<Self> {
        let mut sorted: Vec<&(u16, Vec<u8>)> = Vec::new();
        for extension in extensions {
            sorted.insert(sorted.partition_point(|placed| placed.0 <= extension.0), extension);
        }
        let (mut list, mut encoded) = (Vec::new(), Vec::new());
        for (extension_type, data) in sorted {
            list.put(extension_type.to_be_bytes());
            list.put_opaque::<2>("an extension", data)?;
        }
        encoded.put_opaque::<2>("the list", &list)?;
        Ok(Self(encoded))
    }

    /// The encoded list, with its length.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extensions_are_ordered_by_type_and_then_as_given() {
        let given = [(2, vec![9]), (1, vec![]), (2, vec![8])];
        let expected = [0, 14, 0, 1, 0, 0, 0, 2, 0, 1, 9, 0, 2, 0, 1, 8];
        assert_eq!(Extensions::new(&given).unwrap().as_bytes(), expected);
        assert_eq!(Extensions::new(&[]).unwrap(), Extensions::default());
    }
}
