//! The operators, in every form that [`Field`] asks for.

use core::borrow::Borrow;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use elliptic_curve::Field;

use super::{BaseField, Element};

macro_rules! operator {
    ($Operator:ident::$operate:ident, $Assign:ident::$assign:ident, $on_limbs:ident) => {
        impl<C: BaseField<N>, const N: usize, T: Borrow<Self>> $Operator<T> for Element<C, N> {
            type Output = Self;

            #[inline]
            fn $operate(self, other: T) -> Self {
                Self(self.0.$on_limbs(&other.borrow().0))
            }
        }

        impl<C: BaseField<N>, const N: usize, T: Borrow<Self>> $Assign<T> for Element<C, N> {
            #[inline]
            fn $assign(&mut self, other: T) {
                self.0 = self.0.$on_limbs(&other.borrow().0);
            }
        }
    };
}

operator!(Add::add, AddAssign::add_assign, plus);
operator!(Sub::sub, SubAssign::sub_assign, minus);
operator!(Mul::mul, MulAssign::mul_assign, times);

impl<C: BaseField<N>, const N: usize> Neg for Element<C, N> {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl<C: BaseField<N>, const N: usize, T: Borrow<Self>> Sum<T> for Element<C, N> {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl<C: BaseField<N>, const N: usize, T: Borrow<Self>> Product<T> for Element<C, N> {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(Self::ONE, Mul::mul)
    }
}
