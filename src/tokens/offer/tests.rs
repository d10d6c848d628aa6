//! Tables of what is fetched for a challenge, and of which keys then count.

use core::time::Duration;

use crate::arc::Profile;
use crate::codec::Writer;
use crate::prelude::*;
use crate::tokens::{ArcLimits, Document, Extensions, Issuer, Offer, Policy, Situation};
use crate::url::HttpUrl;
use crate::{ErrorKind, Result, text};

const NOW: u64 = 1_000_000;
const RFC: &str = "/.well-known/private-token-issuer-directory";
const OLDER: &str = "/.well-known/token-issuer-directory";
/// Stands for a request without an answer.
const SILENT: &str = "silent";

fn url(text: &str) -> HttpUrl {
    HttpUrl::parse(text).unwrap()
}

fn name_key(id: u8) -> Vec<u8> {
    [&[id, 0, 0x20][..], &[9; 32], &[0, 1, 0, 1]].concat()
}

fn situation(origin: &str) -> Situation {
    Situation {
        origin: url(origin),
        page: None,
        time: Duration::from_secs(NOW),
        quotes_token: None,
    }
}

fn offer(token_type: u16, origin_info: &str, parameters: &str, origin: &str) -> Result<Offer> {
    let mut challenge = token_type.to_be_bytes().to_vec();
    challenge.put(b"\0\x06issuer\0");
    challenge.put_opaque::<2>("", origin_info.as_bytes())?;
    let issuer = Issuer {
        name: "issuer".into(),
        directory: None,
        request_url: Some(url("https://attester/")),
        pinned_keys: None,
        batch: None,
        extensions: Extensions::default(),
        header_prefix: String::new(),
        arc_profile: &Profile::all()[0],
        arc_limits: ArcLimits::default(),
    };
    let header = format!("PrivateToken challenge={}, {parameters}", text::to_base64url(&challenge));
    Ok(Policy { issuers: vec![issuer] }.offers(&header, &situation(origin))?.remove(0))
}

/// An offer that has read all it wants from an issuer with these paths.
fn informed(token_type: u16, parameters: &str, served: &[(&str, &str)]) -> Result<Offer> {
    let mut offer = offer(token_type, "", parameters, "https://origin/")?;
    while let Some(request) = offer.wanted() {
        let found = served.iter().find(|(path, _)| url(&request.url).path() == *path);
        let (status, body) = match found {
            _ if offer.wants_name_key() => (200, name_key(1)),
            Some((_, SILENT)) if offer.do_without(true) => continue,
            Some((_, SILENT)) => (500, Vec::new()),
            Some((_, body)) => (200, body.as_bytes().into()),
            None => (404, Vec::new()),
        };
        let document = Document { status, url: request.url, body, retry_after: None };
        offer.learn(&document, |url, _| HttpUrl::parse(url))?;
    }
    Ok(offer)
}

fn listing(keys: &[(u16, &str, u64)]) -> String {
    let entry = |(token_type, key, not_before): &(u16, &str, u64)| {
        format!(r#"{{"token-type":{token_type},"token-key":"{key}","not-before":{not_before}}}"#)
    };
    format!(r#""token-keys":[{}]"#, keys.iter().map(entry).collect::<Vec<_>>().join(","))
}

#[test]
fn a_key_ahead_of_its_time_counts_only_while_none_is_in_force() {
    let (soon, far) = (NOW + 7200, NOW + 200_000);
    for (keys, parameters, expected) in [
        (&[(2, "AAAA", 0)][..], "token-key=AAAA", Some(false)),
        (&[(2, "AAAA", soon)], "token-key=AAAA", Some(true)),
        (&[(2, "AAAA", far), (1, "BBBB", 0)], "token-key=AAAA", Some(true)),
        (&[(2, "AAAA", soon), (2, "BBBB", NOW)], "token-key=AAAA", None),
        (&[(2, "AAAA", soon)], "token-key=BBBB", None),
        (&[(2, "AAAA", soon)], "", Some(true)),
        (&[(2, "AAAA", far)], "", None),
    ] {
        let offer = informed(2, parameters, &[(RFC, &format!("{{{}}}", listing(keys)))]).unwrap();
        let warns = offer.token_key().ok().map(|_| offer.warning().is_some());
        assert_eq!(warns, expected, "{keys:?} {parameters}");
    }
}

#[test]
fn a_directory_lists_keys_or_plainly_has_none_or_is_an_error() {
    let keys = listing(&[(2, "AAAA", 0)]);
    let (checks, is_keyless, fails) = (Ok(false), Ok(true), Err(ErrorKind::Malformed));
    for (body, expected) in [
        (format!("{{{keys}}}"), checks),
        (format!(r#"{{"ISSUER":{{{keys}}},"other":{{}}}}"#), checks),
        (r#"{"token-keys":[]}"#.into(), checks),
        (r#"{"issuer-request-uri":"/","issuer-policy-window":1}"#.into(), is_keyless),
        (format!(r#"{{"other":{{{keys}}}}}"#), fails),
        (r#"{"issuer-request-uri":"/","keys":[]}"#.into(), fails),
        (r#"{"issuer":{}}"#.into(), fails),
        (r#"{"token-keys":{}}"#.into(), fails),
        (r#"{"token-keys":null}"#.into(), fails),
        (r#"{"token-keys":["AAAA"]}"#.into(), fails),
        ("{}".into(), fails),
    ] {
        for path in [RFC, OLDER] {
            let offer = informed(2, "token-key=BBBB", &[(path, &body)]);
            let takes_any_key = offer.map(|offer| offer.token_key().is_ok());
            assert_eq!(takes_any_key.map_err(|error| error.kind()), expected, "{body}");
        }
    }
}

#[test]
fn no_choice_of_draft_gets_an_unlisted_key_of_type_3_through() {
    let [listed, own] = [1, 2].map(|id| text::to_base64url(&name_key(id)));
    let draft_06 = format!(r#"{{{},"encap-keys":["{listed}"]}}"#, listing(&[(3, "AAAA", 0)]));
    let draft_01 = r#"{"origin-name-key-uri":"https://issuer/name-key"}"#;
    let type_2_only = format!("{{{}}}", listing(&[(2, "AAAA", 0)]));
    // Whether it takes: the listed keys, another token key, another name key.
    for (served, expected) in [
        (&[(RFC, &*draft_06)][..], [true, false, false]),
        (&[(RFC, &draft_06), (OLDER, draft_01)], [true, false, false]),
        (&[(RFC, &draft_06), (OLDER, SILENT)], [true, false, false]),
        (&[(RFC, &type_2_only)], [false, false, false]),
        (&[(RFC, SILENT)], [false, false, false]),
        (&[(RFC, "{}"), (OLDER, draft_01)], [false, false, false]),
        (&[(OLDER, draft_01)], [true, true, false]),
        (&[(RFC, SILENT), (OLDER, draft_01)], [true, true, false]),
        (&[(RFC, &type_2_only), (OLDER, draft_01)], [true, true, false]),
    ] {
        for parameter in ["origin-name-key", "issuer-encap-key"] {
            let taken = [("AAAA", &listed), ("BBBB", &listed), ("AAAA", &own)].map(
                |(token_key, name_key)| {
                    informed(3, &format!("token-key={token_key}, {parameter}={name_key}"), served)
                        .is_ok_and(|offer| offer.token_key().is_ok() && offer.name_key().is_ok())
                },
            );
            assert_eq!(taken, expected, "{served:?} {parameter}");
        }
    }
}

#[test]
fn plain_http_has_no_stock_and_cannot_pose_as_https() {
    for (origin, origin_info, has_stock) in [
        ("https://a/", "a", Some(true)),
        ("http://a:443/", "a", None),
        ("http://a:443/", "a:443", None),
        ("http://a/", "a", None),
        ("http://a/", "a:80", Some(false)),
        ("http://a:443/", "", Some(false)),
        ("http://localhost:8/", "localhost:8", Some(true)),
    ] {
        let offer = offer(2, origin_info, "", origin).ok();
        let found = offer.map(|offer| offer.record_name().unwrap().is_some());
        assert_eq!(found, has_stock, "{origin} {origin_info}");
    }
}

#[test]
fn only_a_redirect_to_a_new_url_earns_another_token() {
    let allows = |answered: &[&str]| {
        let answered: Vec<_> =
            answered.iter().map(|path| url(&format!("https://a/{path}"))).collect();
        situation("https://a/0").require_unanswered(&answered).is_ok()
    };
    assert!(allows(&[]) && allows(&["1", "2", "0?"]));
    assert!(!allows(&["0#part"]) && !allows(&["0", "1"]) && !allows(&["1", "2", "3", "4"]));
}
