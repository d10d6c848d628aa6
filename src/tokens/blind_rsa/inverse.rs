//! The inverse of a public number, by Bernstein and Yang's division steps ("Fast constant-time gcd
//! computation and modular inversion", 2019). Here they take variable time, so no secret may come in.

use super::limbs::{self, MASK, WIDTH, is_negative, sum};
use super::modulus::{Modulus, Residue};

/// The factors of f and g in a new value, before its division by 2²⁷. Together they are at most that.
type Row = [i64; 2];

#[expect(clippy::many_single_char_names, reason = "they are the paper's")]
impl Modulus {
    /// `None` if the number shares a factor with n.
    pub fn invert_public(&self, residue: &Residue) -> Option<Residue> {
        let (n, x) = (&self.n, self.number(residue));
        let (zero, one) = (limbs::zero(n.len()), limbs::from_bytes(&[1], n.len()));

        // Throughout, f is odd, d·x ≡ f and e·x ≡ g, and f and g keep their common factors.
        let (mut f, mut g, mut d, mut e) = (n.clone(), x, zero.clone(), one.clone());
        let mut delta = 1;
        while g != zero {
            let rows = take_steps(&mut delta, f[0], g[0]);
            self.apply(rows, &mut f, &mut g);
            self.apply(rows, &mut d, &mut e);
        }

        let sign = if is_negative(&f) { -1 } else { 1 };
        if sum(sign, &f, 0, n) != one {
            return None;
        }
        let mut inverse = sum(sign, &d, 0, n);
        while !is_negative(&inverse) {
            inverse = sum(1, &inverse, -1, n);
        }
        while is_negative(&inverse) {
            inverse = sum(1, &inverse, 1, n);
        }
        Some(self.residue(&inverse))
    }

    /// Multiplies a pair by the rows, and divides it by 2²⁷ modulo n. For f and g that is exact.
    ///
    /// d and e grow by at most n each time, and 4096 bits take under 2⁹ times, as each
    /// bit takes under three steps. So their last limbs stay below 2³⁴, and the sums below 2⁶².
    fn apply(&self, [[u, v], [q, r]]: [Row; 2], a: &mut [i64], b: &mut [i64]) {
        let n = &self.n[..];
        let (low_a, low_b) = (u * a[0] + v * b[0], q * a[0] + r * b[0]);
        let (k_a, k_b) = (self.clearing(low_a), self.clearing(low_b));
        let mut carry_a = (low_a + k_a * n[0]) >> WIDTH;
        let mut carry_b = (low_b + k_b * n[0]) >> WIDTH;
        for at in 1..n.len() {
            carry_a += u * a[at] + v * b[at] + k_a * n[at];
            carry_b += q * a[at] + r * b[at] + k_b * n[at];
            (a[at - 1], b[at - 1]) = (carry_a & MASK, carry_b & MASK);
            (carry_a, carry_b) = (carry_a >> WIDTH, carry_b >> WIDTH);
        }
        (a[n.len() - 1], b[n.len() - 1]) = (carry_a, carry_b);
    }
}

/// Takes 27 division steps, which the lowest limbs decide, and gives the rows for f and for g.
fn take_steps(delta: &mut i32, mut f: i64, mut g: i64) -> [Row; 2] {
    let (mut of_f, mut of_g) = ([1, 0], [0, 1]);
    for _ in 0..WIDTH {
        if g & 1 == 1 {
            if *delta > 0 {
                (*delta, f, g) = (-*delta, g, -f);
                (of_f, of_g) = (of_g, [-of_f[0], -of_f[1]]);
            }
            (g, of_g) = (g + f, [of_g[0] + of_f[0], of_g[1] + of_f[1]]);
        }
        (*delta, g, of_f) = (*delta + 1, g >> 1, [2 * of_f[0], 2 * of_f[1]]);
    }
    [of_f, of_g]
}
