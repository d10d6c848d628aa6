//! RFC 9458's complete example, and RFC 9292's messages.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use veilkit::hpke::portable::{self, Direction};
use veilkit::hpke::{AeadKey, Agreement, Ciphers, Kem};
use veilkit::ohttp::bhttp::{PadTo, Request, decode_response};
use veilkit::ohttp::{GatewayKey, encapsulate};
use veilkit::url::HttpUrl;

use crate::support::{Replay, bytes, items, load};

/// The portable ciphers, with the example's ephemeral key.
struct Ephemeral(Vec<u8>);

impl Ciphers for Ephemeral {
    async fn agree(&self, kem: Kem, recipient: &[u8]) -> veilkit::Result<Option<Agreement>> {
        Ok(portable::agree(kem, recipient, &mut Replay(self.0.clone())))
    }

    async fn encrypt(&self, key: &AeadKey, aad: &[u8], plaintext: &[u8]) -> Option<Vec<u8>> {
        portable::apply(Direction::Encrypt, key, aad, plaintext)
    }

    async fn decrypt(&self, key: &AeadKey, ciphertext: &[u8]) -> Option<Vec<u8>> {
        portable::apply(Direction::Decrypt, key, &[], ciphertext)
    }
}

fn message(name: &str) -> Vec<u8> {
    let all = load("ohttp/rfc9292.json");
    bytes(&items(&all).iter().find(|item| item["name"] == name).unwrap()["message"])
}

#[test]
#[ignore = "needs the outside vectors"]
fn rfc_9458() {
    let vector = load("ohttp/rfc9458.json");
    let field = |name| bytes(&vector[name]);
    let (key, ciphers) =
        (GatewayKey::choose(&field("key_config")).unwrap(), Ephemeral(field("skE")));
    let exchange = async {
        let (request, pending) = encapsulate(&key, &field("request"), &ciphers).await.unwrap();
        (request, pending.open(&field("encapsulated_response"), &ciphers).await)
    };
    assert_eq!(
        pin!(exchange).poll(&mut Context::from_waker(Waker::noop())),
        Poll::Ready((field("encapsulated_request"), Some(field("response"))))
    );
}

#[test]
#[ignore = "needs the outside vectors"]
fn rfc_9292_request() {
    let headers = [
        ("user-agent", "curl/7.16.3 libcurl/7.16.3 OpenSSL/0.9.7l zlib/1.2.3"),
        ("host", "www.example.com"),
        ("accept-language", "en, mi"),
    ];
    let request = Request {
        method: "GET".into(),
        url: HttpUrl::parse("https://a/hello.txt").unwrap(),
        headers: headers.map(|(name, value)| (name.into(), value.into())).into(),
        body: Vec::new().into(),
    };
    // The example has an empty authority, and a URL always has one.
    let mut expected = message("known-length request");
    let authority = b"\0\x03GET\x05https".len();
    assert_eq!(expected.splice(authority..=authority, *b"\x01a").collect::<Vec<_>>(), [0]);
    assert_eq!(*request.encode(PadTo::MIN).unwrap(), expected);
}

#[test]
#[ignore = "needs the outside vectors"]
fn rfc_9292_responses() {
    let late =
        decode_response(&message("indeterminate-length response after 102 and 103")).unwrap();
    assert_eq!((late.status, late.headers.len(), late.header("server")), (200, 8, Some("Apache")));
    assert_eq!(late.body, b"Hello World! My content includes a trailing CRLF.\r\n");

    let plain = decode_response(&message("known-length response with a trailer")).unwrap();
    assert_eq!((plain.status, plain.headers.len()), (200, 0));
    assert_eq!(plain.body, b"This content contains CRLF.\r\n");

    assert!(
        decode_response(&message("indeterminate-length request, 10 bytes of padding")).is_err()
    );
}
