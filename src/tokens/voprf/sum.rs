//! A weighted sum of points, worked out late so that its terms share their doublings.

use core::iter::repeat;

use elliptic_curve::Field;
use zeroize::Zeroizing;

use super::suite::Suite;
use crate::curve::{Secret, secret};
use crate::prelude::*;

/// More would share little more, and make one step of a batch longer.
const MOST_TERMS: usize = 16;

pub(super) struct Sum<S: Suite>(Vec<(S::Prepared, Secret<S::Scalar>)>);

impl<S: Suite> Sum<S> {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    pub(super) fn add(&mut self, point: S::Prepared, weight: S::Scalar) {
        if self.0.len() == MOST_TERMS {
            self.0 = vec![(S::prepare(self.total()), secret(S::Scalar::ONE))];
        }
        self.0.push((point, secret(weight)));
    }

    pub(super) fn total(&self) -> S::Point {
        Self::combine(&[(self, S::Scalar::ONE)])
    }

    /// The total of each sum times its factor.
    pub(super) fn combine(sums: &[(&Self, S::Scalar)]) -> S::Point {
        let terms = || sums.iter().flat_map(|(sum, factor)| sum.0.iter().zip(repeat(factor)));
        // Room for all, since growing would leave unwiped copies behind.
        let mut weights = Zeroizing::new(Vec::with_capacity(sums.len() * MOST_TERMS));
        weights.extend(terms().map(|((_, weight), factor)| ***weight * factor));
        S::combine(&terms().map(|((point, _), _)| point).zip(&*weights).collect::<Vec<_>>())
    }
}
