//! The servers against the outside vectors that the client is held to.

#[path = "../../../tests/vectors/support.rs"]
mod support;

use p384::NistP384;
use veilkit::arc::{Limit, Profile};
use voprf_ng::VoprfServer;

use self::support::{Replay, arc_masks, bytes, items, joined, load};
use super::arc::{ArcKey, Expected};
use super::rate_limited::{Draft, NameKey, blind_key, is_signed, issuers_alias};
use super::voprf::evaluate;

#[test]
#[ignore = "needs the outside vectors"]
fn rfc_9578_type_1() {
    for case in items(&load("tokens/rfc9578-type1.json")) {
        let [secret, request, response, token] =
            ["skS", "token_request", "token_response", "token"].map(|name| bytes(&case[name]));
        let key = VoprfServer::<NistP384>::new_with_key(&secret).unwrap();
        let answer = evaluate(&key, request[3..].chunks(49), &mut veilkit::wasm::rng().unwrap())
            .unwrap()
            .concat();
        assert_eq!((&answer[..49], answer.len()), (&response[..49], response.len()));
        assert_eq!(*key.evaluate(&token[..98]).unwrap(), token[98..]);
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn type_3_aliases() {
    // The vector of -06 was made with empty contexts, after their separator.
    for (file, draft, context, alias) in [
        ("01-anon-origin-id", Draft::V01, &[][..], "anon_issuer_origin_id"),
        ("patgo-2022-04-anon-origin-id", Draft::V01, &[], "anon_issuer_origin_id"),
        ("06-origin-alias", Draft::V06, &[0], "issuer_origin_alias"),
    ] {
        let case = &load(&format!("tokens/type3-{file}.json"))[0];
        let [client, origin, blind, request_key, index_key] =
            ["pk_sign", "sk_origin", "request_blind", "request_key", "index_key"]
                .map(|name| bytes(&case[name]));
        assert_eq!(blind_key(&client, &blind, context).unwrap(), request_key);
        assert_eq!(blind_key(&request_key, &origin, context).unwrap(), index_key);
        let found = issuers_alias(draft, &client, &index_key, (&blind, context)).unwrap();
        assert_eq!(found[..], bytes(&case[alias]));
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn type_3_signatures() {
    for case in items(&load("tokens/keyblind-09-ecdsa-p384.json")) {
        let [key, message, signature] =
            ["pkR", "message", "signature"].map(|name| bytes(&case[name]));
        assert!(is_signed(&key, &message, &signature));
        assert!(!is_signed(&key, &message[1..], &signature));
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn type_3_encryption() {
    let open = |file: &str, key: &str, encrypted: &str, draft: Draft| {
        let case = load(&format!("tokens/type3-{file}origin-encryption.json"))[0].take();
        let name_key = NameKey::derive(bytes(&case[key])[0], &bytes(&case[format!("{key}_seed")]));
        assert_eq!(name_key.encode(), bytes(&case[key]));
        let key_byte = vec![u8::try_from(case["token_key_id"].as_u64().unwrap()).unwrap()];
        let asked = [key_byte, bytes(&case["blinded_msg"])].concat();
        let keys = joined(&case, &["request_key", &format!("{key}_id")]);
        let head = [&[0, 3][..], if draft == Draft::V06 { &[] } else { &asked }, &keys].concat();
        (name_key.open(&head, &bytes(&case[encrypted])).unwrap(), asked, case)
    };
    for file in ["01-", "patgo-2022-04-"] {
        let (opened, ..) = open(file, "origin_name_key", "encrypted_origin_name", Draft::V01);
        assert_eq!(opened.plaintext, b"test.example");
    }
    let (opened, asked, case) =
        open("patgo-", "issuer_encap_key", "encrypted_token_request", Draft::V06);
    assert_eq!(opened.plaintext, [&asked[..], b"\0\x20test.example", &[0; 20]].concat());
    assert_eq!(opened.secret[..], bytes(&case["encap_secret"]));
}

#[test]
#[ignore = "needs the outside vectors"]
fn arc_in_each_profile() {
    for profile in Profile::all() {
        let vector = &load(&format!("arc/{}.json", profile.name))["ARCV1-P256"];
        let [key, request, response] =
            ["ServerKey", "CredentialRequest", "CredentialResponse"].map(|name| &vector[name]);
        let issuer = ArcKey::generate(&mut Replay(joined(key, &["x0", "x1", "x2", "xb"])));
        assert_eq!(issuer.encode().unwrap(), joined(key, &["X0", "X1", "X2"]));

        let random = &mut Replay([bytes(&response["b"]), arc_masks(profile.name, 12, 7)].concat());
        let answer = issuer.respond(&joined(request, &["m1_enc", "m2_enc", "proof"]), random);
        let fields = ["U", "enc_U_prime", "X0_aux", "X1_aux", "X2_aux", "H_aux", "proof"];
        assert_eq!(answer.unwrap(), joined(response, &fields));

        for (nonce, shown) in (0..).zip([&vector["Presentation1"], &vector["Presentation2"]]) {
            let expected = |limit| Expected {
                profile,
                limit: Limit::new(limit).unwrap(),
                request_context: b"test request context",
                presentation_context: b"test presentation context",
            };
            let presentation = joined(
                shown,
                &["U", "U_prime_commit", "m1_commit", "tag", "nonce_commit", "proof"],
            );
            assert_eq!(
                issuer.verify(&expected(2), nonce, &presentation).unwrap(),
                bytes(&shown["tag"])
            );
            let (wrong_limit, wrong_nonce) =
                if profile.hides_nonce { (3, 0) } else { (2, 1 - nonce) };
            assert!(issuer.verify(&expected(wrong_limit), wrong_nonce, &presentation).is_err());
        }
    }
}
