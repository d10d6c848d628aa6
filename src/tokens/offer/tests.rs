//! Tables of what is fetched for a challenge, and of which keys then count.

use core::time::Duration;

use crate::arc::Profile;
use crate::codec::Writer;
use crate::prelude::*;
use crate::tokens::{
    ArcLimits, Candidates, Document, Extensions, Failure, Issuer, Offer, Policy, Situation,
};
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
fn looked_up(token_type: u16, parameters: &str, served: &[(&str, &str)]) -> Result<Offer> {
    let mut offer = offer(token_type, "", parameters, "https://origin/")?;
    while let Some(request) = offer.wanted() {
        let found = served.iter().find(|(path, _)| url(&request.url).path() == *path);
        let (status, body) = match found {
            _ if offer.wants_name_key() => (200, name_key(1)),
            Some((_, SILENT)) if offer.do_without(Failure::Unreachable) => continue,
            Some((_, SILENT)) => (500, Vec::new()),
            Some((_, body)) => (200, body.as_bytes().into()),
            None => (404, Vec::new()),
        };
        learn(&mut offer, status, &body, true)?;
    }
    Ok(offer)
}

fn learn(offer: &mut Offer, status: u16, body: &[u8], is_cached: bool) -> Result<bool> {
    let url = offer.wanted().unwrap().url;
    let document = Document { status, url, body: body.into(), retry_after: None, is_cached };
    offer.learn(&document, |url, _| HttpUrl::parse(url))
}

fn paths(urls: &[String]) -> Vec<String> {
    urls.iter().map(|text| url(text).path().into()).collect()
}

const fn rejected(status: u16, asks_to_wait: bool) -> Failure {
    Failure::Rejected { status, asks_to_wait }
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
        let offer = looked_up(2, parameters, &[(RFC, &format!("{{{}}}", listing(keys)))]).unwrap();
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
            let offer = looked_up(2, "token-key=BBBB", &[(path, &body)]);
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
                    looked_up(3, &format!("token-key={token_key}, {parameter}={name_key}"), served)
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

#[test]
fn each_failure_has_its_consequences() {
    let new = |token_type| offer(token_type, "", "token-key=AAAA", "https://origin/").unwrap();
    let mut after_404 = new(2);
    learn(&mut after_404, 404, &[], true).unwrap();
    let ready = looked_up(2, "", &[(OLDER, r#"{"token-keys":[]}"#)]).unwrap();
    // Whether: type 3 reads on, the answers are forgotten, an issuance has them fetched again; and
    // the offers of the same issuer and of another that are still tried.
    for (failure, reads_on, forgets, refetches, tried) in [
        (Failure::Unreachable, true, false, true, &["other"][..]),
        (Failure::TimedOut, true, false, false, &["other"]),
        (rejected(403, false), true, true, true, &["issuer", "other"]),
        (rejected(410, false), true, true, true, &["issuer", "other"]),
        (rejected(400, false), false, true, true, &["issuer", "other"]),
        (rejected(503, true), false, true, false, &["issuer", "other"]),
        (Failure::WrongSignature, false, false, true, &["issuer", "other"]),
        (Failure::Unusable, false, true, false, &["issuer", "other"]),
        (Failure::Other, false, false, false, &["issuer", "other"]),
        (Failure::Fatal, false, false, false, &[]),
    ] {
        let both_if = |holds| if holds { &[RFC, OLDER][..] } else { &[] };
        assert_eq!([2, 3].map(|type_| new(type_).do_without(failure)), [false, reads_on]);
        assert_eq!(paths(&after_404.urls_to_forget(failure)), both_if(forgets), "{failure:?}");
        assert_eq!(paths(ready.urls_to_refetch(failure)), both_if(refetches), "{failure:?}");

        let mut other = new(2);
        other.issuer.name = "other".into();
        let mut candidates = Candidates::new(vec![new(2), other]);
        let goes_on = candidates.pass_over(&ready, failure, false);
        let rest = core::iter::from_fn(|| candidates.take_next().filter(|_| goes_on));
        assert_eq!(rest.map(|offer| offer.issuer.name).collect::<Vec<_>>(), tried, "{failure:?}");
        assert!(!candidates.pass_over(&ready, failure, true));
    }
}

#[test]
fn the_note_of_a_failed_request_serves_only_those_who_can_do_without() {
    for (token_type, serves, next) in [(2, false, RFC), (3, true, OLDER)] {
        let mut offer = offer(token_type, "", "", "https://origin/").unwrap();
        assert_eq!(learn(&mut offer, Document::UNANSWERED, &[], true), Ok(serves));
        assert_eq!(paths(&[offer.wanted().unwrap().url]), [next]);
    }
}

#[test]
fn an_unknown_key_has_a_cached_directory_fetched_again_once_in_a_call() {
    let (mut candidates, directory) =
        (Candidates::new(Vec::new()), format!("{{{}}}", listing(&[(2, "AAAA", 0)])));
    for (issuer, key, is_cached, expected) in [
        ("issuer", "AAAA", true, &[][..]),
        ("issuer", "BBBB", false, &[]),
        ("issuer", "BBBB", true, &[RFC]),
        ("issuer", "CCCC", true, &[]),
        ("other", "CCCC", true, &[RFC]),
    ] {
        let mut offer = offer(2, "", &format!("token-key={key}"), "https://origin/").unwrap();
        offer.issuer.name = issuer.into();
        learn(&mut offer, 200, directory.as_bytes(), is_cached).unwrap();
        assert_eq!(paths(candidates.urls_to_refetch(&offer)), expected, "{issuer} {key}");
    }
}
