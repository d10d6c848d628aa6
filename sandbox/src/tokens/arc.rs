//! The holder of an ARC key, who issues credentials and checks their presentations.

use rand_core::CryptoRng;
use veilkit::arc::group::{self, G, Multiplier, Point, Scalar, h};
use veilkit::arc::statements::{self, Presentation};
use veilkit::arc::{Limit, Profile, PublicKey, Response, weights};
use veilkit::codec::Reader;
use veilkit::curve::random_scalar;
use veilkit::{Result, ensure};

pub struct ArcKey {
    /// x0, x1, x2, xb.
    secrets: [Scalar; 4],
    public: PublicKey,
}

/// What a presentation must be for.
pub struct Expected<'a> {
    pub profile: &'a Profile,
    pub limit: Limit,
    pub request_context: &'a [u8],
    pub presentation_context: &'a [u8],
}

impl ArcKey {
    pub fn generate(rng: &mut impl CryptoRng) -> Self {
        let secrets @ [x0, x1, x2, xb] = std::array::from_fn(|_| *random_scalar::<Scalar>(rng));
        Self { secrets, public: PublicKey([G * x0 + h() * xb, h() * x1, h() * x2]) }
    }

    pub fn encode(&self) -> Result<Vec<u8>> {
        Ok(group::encode(&self.public.0)?.to_vec())
    }

    /// Answers a request in whichever profile its proof holds.
    pub fn respond(&self, request: &[u8], rng: &mut impl CryptoRng) -> Result<Vec<u8>> {
        let read = |profile: &'static Profile| {
            Reader::read_all(request, "the request", |reader| {
                let commitments = [reader.point()?, reader.point()?];
                statements::request(commitments).verify(profile, reader)?;
                Ok((profile, commitments))
            })
        };
        let [first, second, third] = Profile::all();
        let (profile, [m1, m2]) = read(first).or_else(|_| read(second)).or_else(|_| read(third))?;

        let ([x0, x1, x2, xb], b) = (self.secrets, *random_scalar::<Scalar>(rng));
        let [key_0, key_1, key_2] = self.public.0;
        let (u, h_aux, encrypted_w) = (G * b, h() * b, (key_0 + m1 * x1 + m2 * x2) * b);
        let aux = [h_aux * xb, key_1 * b, key_2 * b];
        let statement =
            statements::response(&self.public, [m1, m2], &Response { u, encrypted_w, aux, h_aux });
        let proof = statement.prove(
            profile,
            &[x0, x1, x2, xb, b, b * x1, b * x2],
            &Multiplier::default(),
            rng,
        )?;
        let points = group::encode(&[u, encrypted_w, aux[0], aux[1], aux[2], h_aux])?;
        Ok([&points[..], &proof].concat())
    }

    /// Gives the tag of a valid presentation. `nonce` counts only where it is not hidden.
    pub fn verify(
        &self,
        expected: &Expected<'_>,
        nonce: u32,
        presentation: &[u8],
    ) -> Result<Vec<u8>> {
        let Expected { profile, limit, request_context, presentation_context } = *expected;
        Reader::read_all(presentation, "the presentation", |reader| {
            let mut point = || reader.point::<Point>();
            let (u, w_commit, m1_commit, tag) = (point()?, point()?, point()?, point()?);
            let ([x0, x1, x2, _], m2) = (self.secrets, group::context_attribute(request_context));
            let v = Multiplier::default().combine(&[(u, x0 + x2 * m2), (m1_commit, x1)]) - w_commit;
            let (x1, tag_base) = (self.public.0[1], group::tag_base(presentation_context));
            let shown = Presentation { u, w_commit, m1_commit, v, x1, tag, tag_base };

            let statement = if profile.hides_nonce {
                let commit = point()?;
                let weigh = |weight: u64| Ok((point()?, Scalar::from(weight)));
                let bits = weights(limit).into_iter().map(weigh).collect::<Result<Vec<_>>>()?;
                ensure!(
                    Multiplier::default().combine(&bits) == commit,
                    VerificationFailed,
                    "the bits do not add up"
                );
                shown.with_hidden_nonce(commit, &bits.iter().map(|bit| bit.0).collect::<Vec<_>>())
            } else {
                ensure!(
                    u64::from(nonce) < limit.get(),
                    VerificationFailed,
                    "the nonce is too high"
                );
                shown.with_open_nonce(tag_base - tag * Scalar::from(nonce))
            };
            statement.verify(profile, reader)?;
            Ok(group::encode(&[tag])?.to_vec())
        })
    }
}
