//! Several tokens in one request (draft-ietf-privacypass-batched-tokens-07), and Kagi's form of that.

use rand_core::CryptoRng;
use veilkit::codec::{Reader, Writer};
use veilkit::http::Response;
use veilkit::{Result, text};

use super::batch_form::Form;
use super::{BLIND_RSA, Issuer, voprf};
use crate::http::{Request, content, empty};

const MAX_TOKENS: usize = 1000;

impl Issuer {
    pub(super) fn issue_batch(
        &self,
        form: Form,
        request: &Request,
        rng: &mut impl CryptoRng,
    ) -> Response {
        let most = request.parameter("grantsAtMost").and_then(|most| most.parse().ok());
        let most = most.unwrap_or(MAX_TOKENS);
        let answer = match form {
            Form::Generic => self.generic(&request.body, most, rng),
            _ => self.amortized(form, &request.body, most, rng).map(|body| (200, body)),
        };
        let Some((status, mut body)) = answer else { return empty(422) };
        if request.parameter("spoilsBatch") == Some("true") {
            // The middle of the last scalar or signature, so that it stays in range.
            body.iter_mut().rev().skip(16).take(1).for_each(|byte| *byte ^= 1);
        }
        if form == Form::Kagi {
            body = text::to_padded_base64url(&body).into();
        }
        let media_type = request.header("content-type").unwrap_or_default();
        content(status, &media_type.replace("request", "response"), body)
    }

    /// The status is 206 if any is refused, and as with Cloudflare's issuer even if all are.
    fn generic(
        &self,
        body: &[u8],
        most: usize,
        rng: &mut impl CryptoRng,
    ) -> Option<(u16, Vec<u8>)> {
        let mut rest = Reader::read_all(body, "the batch", read_vector).ok()?;
        let (mut status, mut entries, mut count) = (200, Vec::new(), 0);
        while let Some(&token_type) = rest.first_chunk() {
            let size = match u16::from_be_bytes(token_type) {
                BLIND_RSA => self.keys.rsa.size(),
                other => voprf::element_len(other)?,
            };
            let request = rest.split_off(..3 + size)?;
            count += 1;
            if let Some(answer) = (count <= most).then(|| self.keys.answer(request, rng)).flatten()
            {
                entries.put([&[1], &token_type[..], &answer].concat());
            } else {
                entries.push(0);
                status = 206;
            }
        }
        rest.is_empty().then_some((status, vector(&entries)?))
    }

    fn amortized(
        &self,
        form: Form,
        body: &[u8],
        most: usize,
        rng: &mut impl CryptoRng,
    ) -> Option<Vec<u8>> {
        let is_kagi = form == Form::Kagi;
        let body = if is_kagi { &text::from_base64url(str::from_utf8(body).ok()?)? } else { body };
        let (token_type, rest) = self.keys.addressed(body)?;
        let read = if is_kagi { Reader::opaque::<2> } else { read_vector };
        let asked = Reader::read_all(rest, "the batch", read).ok()?;
        let granted =
            asked.get(..most.saturating_mul(voprf::element_len(token_type)?)).unwrap_or(asked);
        if granted.len() < asked.len() && !is_kagi {
            return None;
        }
        let [elements, proof] = self.keys.evaluate(token_type, granted, rng)?;
        let elements = if is_kagi {
            [&u16::try_from(elements.len()).ok()?.to_be_bytes()[..], &elements].concat()
        } else {
            vector(&elements)?
        };
        Some([elements, proof].concat())
    }
}

/// Bytes behind a variable-length integer of QUIC.
fn read_vector<'a>(reader: &mut Reader<'a>) -> Result<&'a [u8]> {
    let first = reader.u8()?;
    let further = reader.bytes((1 << (first >> 6)) - 1)?;
    let append = |length: usize, &byte| length.saturating_mul(256) | usize::from(byte);
    reader.bytes(further.iter().fold(usize::from(first & 0x3f), append))
}

fn vector(bytes: &[u8]) -> Option<Vec<u8>> {
    let length = u32::try_from(bytes.len()).ok()?;
    let prefix = match length {
        ..0x40 => &length.to_be_bytes()[3..],
        0x40..0x4000 => &(length | 0x4000).to_be_bytes()[2..],
        _ => &(length | 0x8000_0000).to_be_bytes()[..],
    };
    Some([prefix, bytes].concat())
}
