use serde_json::Value;
use veilkit::arc::{Limit, PendingCredential, Profile, PublicKey};
use veilkit::tokens::TokenChallenge;
use veilkit::tokens::credential::Terms;

use crate::support::{Replay, arc_masks, bytes, items, joined, load};

#[test]
#[ignore = "needs the outside vectors"]
fn each_profile_equals_its_official_vector() {
    for profile in Profile::all() {
        let vector = &load(&format!("arc/{}.json", profile.name))["ARCV1-P256"];
        let (request, response) = (&vector["CredentialRequest"], &vector["CredentialResponse"]);
        let random = |case, names: &[&str], skipped, count| {
            Replay([joined(case, names), arc_masks(profile.name, skipped, count)].concat())
        };

        let key = PublicKey::decode(&joined(&vector["ServerKey"], &["X0", "X1", "X2"])).unwrap();
        let (context, rng) =
            (bytes(&request["request_context"]), &mut random(request, &["m1", "r1", "r2"], 7, 4));
        let (pending, encoded) = PendingCredential::new(profile, key, &context, rng).unwrap();
        assert_eq!(encoded, joined(request, &["m1_enc", "m2_enc", "proof"]), "{}", profile.name);

        let fields = ["U", "enc_U_prime", "X0_aux", "X1_aux", "X2_aux", "H_aux", "proof"];
        let credential = pending.finalize(&joined(response, &fields)).unwrap();
        assert_eq!(
            *credential.encode().unwrap(),
            joined(&vector["Credential"], &["m1", "U", "U_prime", "X1"])
        );

        for (nonce, name, skipped) in [(0, "Presentation1", 23), (1, "Presentation2", 35)] {
            let (case, masks) = (&vector[name], if profile.hides_nonce { 8 } else { 4 });
            let rng = &mut random(case, &["a", "r", "z", "nonce_blinding"], skipped, masks);
            let context = bytes(&case["presentation_context"]);
            let shown = credential.present(profile, &context, Limit::new(2).unwrap(), nonce, rng);
            let fields = ["U", "U_prime_commit", "m1_commit", "tag", "nonce_commit", "proof"];
            assert_eq!(*shown.unwrap(), joined(case, &fields), "{} {name}", profile.name);
        }
    }
}

/// No draft has vectors for these. They come from a separate implementation of the project's.
#[test]
#[ignore = "needs the outside vectors"]
fn the_framing_and_larger_limits_equal_the_derived_vectors() {
    let replay = |random: &Value| {
        Replay(
            ["secrets", "masks"]
                .iter()
                .flat_map(|name| items(&random[name]))
                .flat_map(bytes)
                .collect(),
        )
    };
    for case in items(&load("arc/derived/privacypass-framing.json")) {
        let profile = Profile::named(case["profile"].as_str().unwrap()).unwrap();
        let challenge = TokenChallenge::decode(&bytes(&case["token_challenge"])).unwrap();
        let terms = |limit| {
            Terms::new(profile, &challenge, &bytes(&case["public_key"]), Limit::new(limit).unwrap())
                .unwrap()
        };
        let (pending, request) = terms(2).request(&mut replay(&case["request_random"])).unwrap();
        assert_eq!(request, bytes(&case["credential_request"]));
        let credential = pending.finalize(&bytes(&case["credential_response"])).unwrap();

        for token in items(&case["tokens"]) {
            let [limit, nonce] = ["limit", "nonce"].map(|name| token[name].as_u64().unwrap());
            let made = terms(limit).token(
                &credential,
                nonce.try_into().unwrap(),
                &mut replay(&token["random"]),
            );
            assert_eq!(
                made.unwrap().as_bytes(),
                bytes(&token["token"]),
                "{} {limit}",
                profile.name
            );
        }
    }
}
