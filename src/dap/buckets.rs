//! Histograms whose measurement is a value or a label. On the wire, each is a bucket's index.

use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, ConstantTimeGreater};

use crate::prelude::*;
use crate::{Result, ensure, error};

/// What a histogram's buckets stand for.
pub enum Buckets {
    /// A value counts at the first boundary that is not below it, or after the last.
    Boundaries(Vec<u64>),
    /// One bucket for each.
    Labels(Vec<String>),
}

impl Buckets {
    /// Fails unless they rise.
    pub fn from_boundaries(boundaries: Vec<u64>) -> Result<Self> {
        require_rising(&boundaries)?;
        Ok(Self::Boundaries(boundaries))
    }

    /// Fails unless they differ.
    pub fn from_labels(labels: Vec<String>) -> Result<Self> {
        let is_new = |(index, label)| !labels[..index].contains(label);
        ensure!(
            !labels.is_empty() && labels.iter().enumerate().all(is_new),
            InvalidArgument,
            "vdaf.labels must be at least one label, each unlike the others"
        );
        Ok(Self::Labels(labels))
    }

    /// How many buckets there are.
    pub fn count(&self) -> usize {
        match self {
            Self::Boundaries(boundaries) => boundaries.len() + 1,
            Self::Labels(labels) => labels.len(),
        }
    }

    /// The bucket of a measurement, which is an `integer`, a `label` or neither. Every bucket is
    /// looked at, since which one it is is the secret.
    pub fn index(&self, integer: Option<u128>, label: Option<&str>) -> Result<u32> {
        let must_be = |expected| error!(InvalidArgument, "the measurement must be {expected}");
        match self {
            Self::Boundaries(boundaries) => {
                let value = integer.ok_or_else(|| must_be("an integer of at least 0"))?;
                let is_passed = |&bound: &u64| u32::from(value.ct_gt(&bound.into()).unwrap_u8());
                Ok(boundaries.iter().map(is_passed).sum())
            }
            Self::Labels(labels) => label
                .and_then(|label| position(labels, label.as_bytes()))
                .ok_or_else(|| must_be("one of vdaf.labels")),
        }
    }
}

pub(super) fn require_rising(boundaries: &[u64]) -> Result<()> {
    ensure!(
        !boundaries.is_empty() && boundaries.is_sorted_by(|a, b| a < b),
        InvalidArgument,
        "vdaf.buckets must be at least one boundary, each above the one before"
    );
    Ok(())
}

fn position(labels: &[String], wanted: &[u8]) -> Option<u32> {
    let (mut found, mut is_found) = (0, Choice::from(0));
    for (index, label) in (0..).zip(labels) {
        // A comparison of slices would end early where their lengths differ.
        let mut is_it = label.len().ct_eq(&wanted.len());
        for (byte, other) in label.bytes().zip(wanted.iter().cycle()) {
            is_it &= byte.ct_eq(other);
        }
        found.conditional_assign(&index, is_it);
        is_found |= is_it;
    }
    bool::from(is_found).then_some(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_boundary_belongs_to_the_bucket_below_it() {
        let buckets = Buckets::from_boundaries(vec![0, 10, u64::MAX]).unwrap();
        assert_eq!(buckets.count(), 4);
        for (value, index) in [(0, 0), (1, 1), (10, 1), (11, 2), (u64::MAX.into(), 2), (1 << 64, 3)]
        {
            assert_eq!(buckets.index(Some(value), None), Ok(index));
        }
        assert!(buckets.index(None, Some("10")).is_err());
    }

    #[test]
    fn a_label_is_matched_whole() {
        let labels = ["ab", "abab", "", "a"];
        let buckets = Buckets::from_labels(labels.map(String::from).into()).unwrap();
        for (index, label) in (0..).zip(labels) {
            assert_eq!(buckets.index(None, Some(label)), Ok(index));
        }
        assert!(buckets.index(None, Some("aba")).is_err() && buckets.index(Some(0), None).is_err());
    }
}
