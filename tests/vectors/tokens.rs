use crypto_bigint::{BoxedUint, Odd};
use serde_json::Value;
use veilkit::codec::{Reader, Writer};
use veilkit::text::from_base64url;
use veilkit::tokens::blind_rsa::{PublicKey, SALT_LEN};
use veilkit::tokens::type3::ClientKey;
use veilkit::tokens::{KeyId, PendingToken, TokenChallenge, TokenInput, header};

use crate::support::{Replay, array, bytes, items, joined, load};

/// The challenge whose fields a vector gives one by one.
pub fn challenge_of(token_type: &[u8], case: &Value) -> TokenChallenge {
    let mut encoded = token_type.to_vec();
    encoded.put_opaque::<2>("", &bytes(&case["issuer_name"])).unwrap();
    encoded.put_opaque::<1>("", &bytes(&case["redemption_context"])).unwrap();
    encoded.put_opaque::<2>("", &bytes(&case["origin_info"])).unwrap();
    TokenChallenge::decode(&encoded).unwrap()
}

#[test]
#[ignore = "needs the outside vectors"]
fn rfc_9474_all_four_variants() {
    for case in items(&load("tokens/rfc9474.json")) {
        let [n, e, inverse, salt, message] =
            ["n", "e", "inv", "salt", "prepared_msg"].map(|name| bytes(&case[name]));
        // The vectors give the blind's inverse.
        let modulus = Odd::new(BoxedUint::from_be_slice_vartime(&n)).unwrap();
        let blind = BoxedUint::from_be_slice_vartime(&inverse).invert_odd_mod(&modulus).unwrap();
        let mut random = Replay([&salt[..], &blind.to_be_bytes()].concat());

        let key = PublicKey::new(&n, &e).unwrap();
        let (blinding, blinded) = match salt.len() {
            0 => key.blind::<0>(&message, &mut random),
            _ => key.blind::<SALT_LEN>(&message, &mut random),
        }
        .unwrap();
        assert_eq!(blinded, bytes(&case["blinded_msg"]), "{}", case["name"]);
        assert_eq!(*blinding.finalize(&bytes(&case["blind_sig"])).unwrap(), bytes(&case["sig"]));
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn rfc_9577_challenges_and_token_inputs() {
    let vectors = load("tokens/rfc9577-challenge.json");
    let (grease, cases) = items(&vectors).split_last().unwrap();
    let refusal = TokenChallenge::decode(&bytes(&grease["token_authenticator_input"])).unwrap_err();
    assert_eq!(refusal.kind().code(), "unsupported");

    for case in cases {
        let challenge = challenge_of(&bytes(&case["token_type"]), case);
        assert_eq!(challenge.issuer_name().as_bytes(), bytes(&case["issuer_name"]));
        let origins = challenge.origins().collect::<Vec<_>>().join(",");
        assert_eq!(origins.as_bytes(), bytes(&case["origin_info"]));

        let key_id = KeyId(array(&case["token_key_id"]));
        let input = TokenInput::random(&challenge, key_id, &mut Replay(bytes(&case["nonce"])));
        assert_eq!(input.as_bytes(), bytes(&case["token_authenticator_input"]));
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn rfc_9577_headers_of_every_token_type() {
    for case in items(&load("tokens/rfc9577-header.json")) {
        let mut challenges = header::parse(case["WWW-Authenticate"].as_str().unwrap());
        challenges.retain(|challenge| challenge.is_scheme("PrivateToken"));
        let expected = case.as_object().unwrap().keys().filter(|key| key.starts_with("token-type"));
        assert_eq!(challenges.len(), expected.count());

        for (i, challenge) in challenges.iter().enumerate() {
            let binary = |name| from_base64url(challenge.parameter(name).unwrap()).unwrap();
            assert_eq!(binary("challenge"), bytes(&case[format!("token-challenge-{i}")]));
            assert_eq!(binary("token-key"), bytes(&case[format!("token-key-{i}")]));
            assert_eq!(challenge.parameter("max-age"), case[format!("max-age-{i}")].as_str());
        }
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn rfc_9578_types_1_and_2() {
    for file in ["rfc9578-type1", "type1-patgo", "rfc9578-type2", "type2-rust"] {
        for case in items(&load(&format!("tokens/{file}.json"))) {
            let challenge = TokenChallenge::decode(&bytes(&case["token_challenge"])).unwrap();
            let mut random = Replay(joined(case, &["nonce", "salt", "blind"]));
            let (pending, request) =
                PendingToken::new(&challenge, &bytes(&case["pkS"]), &mut random).unwrap();
            assert_eq!(request, bytes(&case["token_request"]), "{file}");
            let token = pending.finalize(&bytes(&case["token_response"])).unwrap();
            assert_eq!(token.as_bytes(), bytes(&case["token"]), "{file}");
        }
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn type_3_key_blinding() {
    let (of_request, of_key) =
        (["sk_sign", "pk_sign", "request_blind", "request_key"], ["skS", "pkS", "bk", "pkR"]);
    for (file, separator, names) in [
        ("type3-01-anon-origin-id", &[][..], of_request),
        ("type3-patgo-2022-04-anon-origin-id", &[], of_request),
        ("keyblind-2022-ecdsa-p384", &[], ["skS", "pkS", "skB", "pkR"]),
        ("type3-06-origin-alias", &[0], of_request),
        ("keyblind-09-ecdsa-p384", &[0], of_key),
        ("keyblind-patgo-ecdsa-p384", &[0], of_key),
    ] {
        for case in items(&load(&format!("tokens/{file}.json"))) {
            let [secret, public, blind, blinded] = names.map(|name| bytes(&case[name]));
            let stored = [&secret[..], &[0; 32]].concat();
            let key = Reader::read_all(&stored, "the key", ClientKey::read).unwrap();
            let context = [separator, &joined(case, &["context"])].concat();
            assert_eq!(key.public(), public, "{file}");
            assert_eq!(key.blinded(&blind, &context).unwrap().public(), blinded, "{file}");
        }
    }
}
