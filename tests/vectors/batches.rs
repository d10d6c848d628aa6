use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use serde_json::Value;
use veilkit::codec::Reader;
use veilkit::http::Response;
use veilkit::text;
use veilkit::tokens::batch::generic;
use veilkit::tokens::{
    Batch, BatchSize, Extensions, Form, KeyId, Order, PendingToken, Token, TokenChallenge,
    TokenInput,
};

use crate::support::{Replay, array, bytes, items, joined, load};

/// For work whose pauses never wait.
fn run<T>(work: impl Future<Output = T>) -> T {
    let Poll::Ready(done) = pin!(work).poll(&mut Context::from_waker(Waker::noop())) else {
        panic!()
    };
    done
}

fn challenge(case: &Value) -> TokenChallenge {
    TokenChallenge::decode(&bytes(&case["token_challenge"])).unwrap()
}

/// The files differ in its name.
fn key(case: &Value) -> Vec<u8> {
    joined(case, &["pkS", "pk_s"])
}

fn encoded(tokens: &[Token]) -> Vec<Vec<u8>> {
    tokens.iter().map(|token| token.as_bytes().into()).collect()
}

/// Checks an order's request against a vector's, and gives the tokens that its response makes.
fn fill(order: &Order, case: &Value, mut random: Replay) -> Vec<Vec<u8>> {
    let on_the_wire = |name: &str| match order.batch {
        Some(Batch { form: Form::Kagi, .. }) => {
            text::to_padded_base64url(&bytes(&case[name])).into()
        }
        _ => bytes(&case[name]),
    };
    let order = Order::decode(&order.encode().unwrap()).unwrap();
    let (pending, request) = run(order.begin(&mut random, &async || {})).unwrap();
    assert_eq!(request.body.unwrap(), on_the_wire("token_request"));
    let response =
        Response { status: 200, body: on_the_wire("token_response"), ..Response::default() };
    encoded(&run(pending.finish(&response, Duration::ZERO, &async || {})).unwrap())
}

#[test]
#[ignore = "needs the outside vectors"]
fn type_5() {
    for file in ["type5-single-go", "type5-single-rs"] {
        for case in items(&load(&format!("tokens/{file}.json"))) {
            let order = Order::new(&challenge(case), &key(case), None).unwrap();
            let random = Replay(joined(case, &["nonce", "blind"]));
            assert_eq!(fill(&order, case, random), [bytes(&case["token"])], "{file}");
        }
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn amortized_batches_and_kagis() {
    for (file, form) in [
        ("batched-amortized-p384", Form::Amortized),
        ("batched-amortized-ristretto255", Form::Amortized),
        ("f91a", Form::Kagi),
    ] {
        for language in ["go", "rs"] {
            for case in items(&load(&format!("tokens/{file}-{language}.json"))) {
                let [nonces, blinds, tokens] =
                    ["nonces", "blinds", "tokens"].map(|name| items(&case[name]));
                let batch = Batch { form, size: BatchSize::new(nonces.len() as u64).unwrap() };
                let order = Order::new(&challenge(case), &key(case), Some(batch)).unwrap();
                let random = nonces.iter().zip(blinds).flat_map(<[_; 2]>::from).flat_map(bytes);
                let expected: Vec<_> = tokens.iter().map(bytes).collect();
                assert_eq!(fill(&order, case, Replay(random.collect())), expected, "{file}");
            }
        }
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn generic_batches_of_mixed_types() {
    for file in ["batched-generic-go", "batched-generic-rs"] {
        for case in items(&load(&format!("tokens/{file}.json"))) {
            let begin = |one: &Value| {
                let names = if one["salt"].is_string() {
                    &["nonce", "salt", "blind"][..]
                } else {
                    &["nonce", "blind"]
                };
                PendingToken::new(&challenge(one), &key(one), &mut Replay(joined(one, names)))
                    .unwrap()
            };
            let issuances = items(&case["issuance"]);
            let (pending, requests): (Vec<_>, Vec<_>) = issuances.iter().map(begin).unzip();
            assert_eq!(
                generic::request(&requests).unwrap(),
                bytes(&case["token_request"]),
                "{file}"
            );
            let tokens =
                run(generic::finalize(pending, &bytes(&case["token_response"]), &async || {}));
            let expected: Vec<_> = issuances.iter().map(|one| bytes(&one["token"])).collect();
            assert_eq!(encoded(&tokens.unwrap()), expected, "{file}");
        }
    }
}

#[test]
#[ignore = "needs the outside vectors"]
fn public_metadata() {
    for case in items(&load("tokens/da7a-issuance.json")) {
        let list = Reader::read_all(&bytes(&case["extensions"]), "the vector", |reader| {
            reader.nested::<2, _>(|list| {
                list.items(|one| Ok((one.u16()?, one.opaque::<2>()?.to_vec())))
            })
        });
        let extensions = Extensions::new(&list.unwrap()).unwrap();
        let order = Order { extensions, ..Order::new(&challenge(case), &key(case), None).unwrap() };
        let random = Replay(joined(case, &["nonce", "salt", "blind"]));
        assert_eq!(fill(&order, case, random), [bytes(&case["token"])]);
    }
    for case in items(&load("tokens/da7a-token-input.json")) {
        let challenge = crate::tokens::challenge_of(&[0xda, 0x7a], case);
        let key_id = KeyId(array(&case["token_key_id"]));
        let input = TokenInput::random(&challenge, key_id, &mut Replay(bytes(&case["nonce"])));
        assert_eq!(input.as_bytes(), bytes(&case["token_authenticator_input"]));
    }
}
