//! Every parser of ours, as a function of bytes that must not panic. `fuzz/` runs these too.

#[path = "fields.rs"]
mod fields;
#[path = "rsa.rs"]
mod rsa;

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;
use veilkit::arc::{Limit, Profile};
use veilkit::bounded::Bounded;
use veilkit::cache::Freshness;
use veilkit::dap::delivery::{Delivery, History, Step};
use veilkit::dap::key_cache::KeyPlan;
use veilkit::dap::keys::KeyList;
use veilkit::dap::messages::{Aggregator, Id, Layout, Report, Time};
use veilkit::dap::taskprov::{self, Advertise, EncodedTaskConfig};
use veilkit::dap::telemetry::{Cap, Combine, Metric, Shape, State};
use veilkit::dap::upload::{Purpose, Verdict};
use veilkit::dap::vdaf_config::VdafConfig;
use veilkit::dap::{Answer, Draft, Endpoint, Lifetime, Task, TaskParameters, TimePrecision, pause};
use veilkit::hpke::Kem;
use veilkit::http::Response;
use veilkit::ohttp::{GatewayKey, StoredKeys, bhttp, keys_from_file};
use veilkit::receipts::{
    self, Artifact, File, KeySet, Receipt, Requirements, Resolver, Statement, Subject,
};
use veilkit::record::Record;
use veilkit::signature::{Check, Key, Verifier};
use veilkit::tokens::refetch::Refetches;
use veilkit::tokens::{
    self, ArcLimits, Batch, BatchSize, Document, Extensions, Form, Issuer, Offer, Order,
    PendingToken, Situation, template, wallet,
};
use veilkit::url::HttpUrl;
use veilkit::{ErrorKind, Result, json, text};

pub use self::fields::fields;
pub use self::rsa::rsa;

/// Also against `serde_json`, which refuses numbers past an `f64` and reads no byte-order mark.
pub fn json(data: &[u8]) {
    let (ours, theirs) =
        (json::Document::parse(data), serde_json::from_slice::<serde_json::Value>(data));
    match (ours, theirs) {
        (Ok(ours), Ok(theirs)) => assert_same_json(ours.root(), &theirs),
        (Err(error), Ok(_)) => assert_eq!(error.kind(), ErrorKind::TooLarge),
        (Ok(_), Err(error)) => {
            let is_plain = text::from_file(data).unwrap().as_bytes() == data;
            assert!(!is_plain || error.to_string().contains("out of range"), "{error}");
        }
        (Err(_), Err(_)) => {}
    }
}

/// `WWW-Authenticate` with its challenges, the other HTTP headers, URLs and templates.
pub fn headers(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    for offer in offers(&text) {
        let _ = (offer.wanted(), offer.may_be_outdated(), offer.record_name());
    }
    for name in ["cache-control", "expires", "retry-after"] {
        let headers = [name, "age", "date"].map(|name| (name.into(), text.to_string())).into();
        let response = Response { headers, ..Response::default() };
        let _ = (Freshness::of(&response, NOW).to_record(&[]), response.retry_after(NOW));
    }
    let _ = (HttpUrl::parse(&text).map(|url| url.path().len()), template::expand(&text, "issuer"));
}

/// A gateway's keys, pinned, fetched or stored, and its decrypted answer, which `new Response` must take.
pub fn ohttp(data: &[u8]) {
    let fetched = Response { status: 200, body: data.into(), ..Response::default() };
    let record = StoredKeys::from_response(fetched, NOW).map(|keys| keys.to_record());
    let stored = StoredKeys::from_record(&record.unwrap_or_default(), NOW);
    assert_eq!(stored.is_some(), GatewayKey::choose(data).is_ok());
    let pinned = keys_from_file(data);
    assert!(stored.is_none() || pinned == data);
    let _ = GatewayKey::choose(&pinned);
    if let Some(mut keys) = StoredKeys::from_record(&Record::seal(&[data]), NOW) {
        keys.plan_refresh(&Vec::from(keys.list()), NOW, u32::MAX);
        assert!(keys.usable(NOW).is_some());
    }
    if let Ok(Response { status, headers, body }) = bhttp::decode_response(data) {
        assert!((200..600).contains(&status) && body.len() < data.len());
        for (name, value) in headers {
            assert!(!name.is_empty() && name.bytes().all(|b| b.is_ascii_graphic() && b != b':'));
            assert!(!value.contains(['\0', '\r', '\n']));
        }
    }
}

/// An issuer's directory, fetched or stored.
pub fn directory(data: &[u8]) {
    let _ = Document::from_record(&Record::seal(&[data]), NOW);
    let _ = Document::from_record(&Record::seal(&[&[0; 8], &[0xff; 8], data]), NOW);
    let refetches = Refetches::of([0; 32], &Record::seal(&[&[0; 32], &data[..data.len().min(9)]]));
    let _ = (refetches.allow_another(NOW), refetches.record_another(true, NOW));
    let document = Document {
        status: 200,
        url: "https://issuer/".into(),
        body: data.into(),
        retry_after: None,
        is_cached: true,
    };
    for mut offer in
        [1, 2, 3, ARC].into_iter().flat_map(|token_type| offers(&challenge(token_type, "")))
    {
        if offer.learn(&document, |url, _| HttpUrl::parse(url)).is_ok() {
            let _ = (offer.wanted(), offer.may_be_outdated());
        }
    }
}

/// Token keys, issuers' answers and the wallet's records: a selector, a key behind its length, and the rest.
pub fn issuance(data: &[u8]) {
    let Some((selector, key, rest)) = split_issuance(data) else { return };
    let (rng, record) = (&mut ChaCha8Rng::seed_from_u64(0), Record::seal(&[rest]));
    let token_type = [1, 2, ARC][usize::from(selector % 3)];
    let Some(offer) = offers(&challenge(token_type, &text::to_base64url(key))).pop() else {
        return;
    };
    let _ = (wallet::client_key(&record), offer.spend(&record), Order::decode(rest));
    let _ = wallet::Claim([0; _]).stake(Some(&record));
    if token_type != ARC {
        let _ = batch(data);
        let _ = PendingToken::new(&offer.challenge.token_challenge, key, rng)
            .map(|(token, _)| token.finalize(rest));
    } else if let Ok(mut terms) = offer.terms() {
        terms.profile = &Profile::all()[usize::from(selector / 3 % 3)];
        let _ = terms.reserve_unowned(&record, offer.origin().server(), rng).is_ok();
        match terms.reserve(&record, rng) {
            Ok(reserved) => drop(reserved.map(|(_, reservation)| reservation.redeem(rng))),
            Err(_) => drop(terms.request(rng).unwrap().0.finalize(rest)),
        }
    }
}

fn split_issuance(data: &[u8]) -> Option<(u8, &[u8], &[u8])> {
    let [selector, high, low, rest @ ..] = data else { return None };
    let (key, rest) = rest.split_at_checked(usize::from(u16::from_be_bytes([*high, *low])))?;
    Some((*selector, key, rest))
}

/// How the answer to a batch of two fails. The selector of [`issuance`] picks its type and form too.
pub fn batch(data: &[u8]) -> Option<ErrorKind> {
    let (selector, key, answer) = split_issuance(data)?;
    let token_type = [1, 2, 5][usize::from(selector / 3 % 3)];
    let form = [Form::Generic, Form::Amortized, Form::Kagi][usize::from(selector / 9 % 3)];
    let (offer, size) = (offers(&challenge(token_type, "")).remove(0), BatchSize::new(2).unwrap());
    let order = Order::new(&offer.challenge.token_challenge, key, Some(Batch { form, size }));
    let response = Response { status: 200, body: answer.into(), ..Response::default() };
    let work = async {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        let (pending, _) = order.unwrap().begin(rng, &async || {}).await?;
        pending.finish(&response, NOW, &async || {}).await
    };
    complete(work).err().map(|error| error.kind())
}

/// Aggregators' keys and answers, reports, and the records of keys, pauses and queues.
pub fn dap(data: &[u8]) {
    let _ = KeyList::read(data, &Kem::ALL);
    let record = Record::seal(&[data]);
    let _ = (KeyPlan::new(&record, &Kem::ALL, NOW), pause::check(&record, NOW));
    history_record(&record);
    metric_record(&record);
    for layout in [Layout::Dap01, Layout::Dap07, Layout::Dap18] {
        if let Ok(report) = Report::decode(layout, Id([0; 32]), data) {
            assert_eq!(report.encode(layout).unwrap(), data);
        }
    }
    for (draft, report) in [
        ("dap-01", None),
        ("dap-09", Some(&include_bytes!("../../fuzz/seeds/dap/report-dap-09")[..])),
        ("dap-18", Some(include_bytes!("../../fuzz/seeds/dap/report-dap-18"))),
    ] {
        let task = count_task(draft);
        let _ = (task.read_queued(data), task.read_queued(&record).is_ok());
        let upload = task.upload(&Vec::from_iter(report.map(Vec::from)), Purpose::Send, 0).unwrap();
        for status in [200, 400] {
            let answer =
                with_problem(Response { status, body: data.into(), ..Response::default() });
            let _ = answer.require_key(Aggregator::Leader, &Kem::ALL, NOW);
            let _ = upload.outcomes(Some(&answer), NOW);
        }
    }
}

/// Reads the problem document, as the host does.
fn with_problem(response: Response) -> Answer {
    let document: serde_json::Value = serde_json::from_slice(&response.body).unwrap_or_default();
    let member = |name: &str| document[name].as_str().map(String::from);
    Answer { problem_type: member("type"), detail: member("detail"), response }
}

/// A history reads back as it was written, and a flush ends whatever it says.
fn history_record(record: &[u8]) {
    let Some(written) = History::read(record).to_record() else { return };
    assert_eq!(written, record);
    let (draft, rng) = (Draft::named("dap-18").unwrap(), &mut ChaCha8Rng::seed_from_u64(0));
    let mut stored = History::read(record);
    let mut delivery = Delivery::new(draft, 0, &[0, 1, 2], Some(History::read(record)));
    loop {
        match delivery.next(rng) {
            Step::Read(position) => delivery.read(position, Some((Id([0; 16]), 1))),
            Step::Upload(batch) => {
                delivery.save(&batch, &mut stored);
                delivery.hear(&batch, &vec![Verdict::Replayed; batch.len()], false);
            }
            step => break assert_eq!(step, Step::Done),
        }
    }
    assert_eq!(delivery.conclude(&stored).0.len(), 3);
}

fn metric_record(record: &[u8]) {
    let shape = Shape { length: 1, max: 0xffff, max_total: None };
    let cap = Some(Cap { reports: Bounded::MIN, seconds: Bounded::MIN });
    let cover = shape.decode(&[]);
    let metric = Metric { shape, cover, combine: Combine::Sum, cap, period: Bounded::MIN };
    let mut state = State::open(Some(record), &metric, NOW.as_secs()).unwrap();
    for now in [NOW.as_secs(), 2 * NOW.as_secs()] {
        let _ = state.next_step(&metric, now, &mut ChaCha8Rng::seed_from_u64(0));
    }
    state.to_record(&metric).unwrap();
}

/// Task configurations. What is written from one must read the same again.
pub fn taskprov(data: &[u8]) {
    for draft in ["dap-07", "dap-09", "dap-18"].map(|name| Draft::named(name).unwrap()) {
        let _ = EncodedTaskConfig::from_header(draft, &String::from_utf8_lossy(data));
        let encoded = EncodedTaskConfig::from_bytes(draft, data.into()).unwrap();
        let Ok(config) = encoded.decode() else { continue };
        if let Ok(written) = config.encode() {
            assert_eq!(written.decode().unwrap().encode().unwrap().as_bytes(), written.as_bytes());
        }
        let aggregators = vec![config.parameters.leader, config.parameters.helper];
        let policy =
            taskprov::Policy { aggregators, max_lifetime: Some(u64::MAX), ..Default::default() };
        let _ = Task::join(&encoded, &policy, Advertise::Always, Time(NOW.as_secs()));
    }
}

/// Receipts in every format, statements, and application claims.
pub fn receipts(data: &[u8]) {
    let Ok(file) = File::read(data) else { return };
    let keys = key_set(br#"{"kty": "EC", "crv": "P-384", "x": "AA", "y": "AA"}"#).unwrap();
    let _ = receipts::application_claims_digest(&file);
    if let Ok(receipt) = Receipt::read(&file) {
        let _ = (receipt.headers(), receipt.key_id());
        for subject in [Subject::Any, Subject::Digest(&[0; 32]), Subject::OlderRoot(&[0; 32])] {
            let _ = complete(receipt.verify(subject, &keys, &Credulous));
        }
    }
    if let Ok(statement) = Statement::read(&file) {
        let _ = (
            statement.headers(),
            statement.content_type(),
            statement.payload_hash(),
            statement.claims(),
        );
        verify_statement(&statement, &keys);
    }
}

/// A changed statement fails its own receipts. So it is also judged by one that does not say what
/// it is for, and with each requirement alone, since the first that fails hides the rest.
fn verify_statement(statement: &Statement<'_>, keys: &KeySet) {
    let verify = |required: Requirements<'_, _>| complete(statement.verify(&required, &Credulous));
    let plain = || Requirements {
        keys,
        receipts: None,
        issuers: &[],
        artifact: None::<&Credulous>,
        author_keys: None,
        authors: None,
        subject: None,
    };
    let _ = verify(plain());

    let receipts =
        [File::read(include_bytes!("../../fuzz/seeds/receipts/rfc9162-inclusion")).unwrap()];
    let registered = || Requirements { receipts: Some(&receipts), ..plain() };
    verify(registered()).unwrap();
    let authors = Vec::from_iter(statement.claims().unwrap_or_default().issuer.map(String::from));
    for artifact in [None, Some(&Credulous)] {
        let _ = verify(Requirements { artifact, subject: Some(""), ..registered() });
        let _ = verify(Requirements { artifact, author_keys: Some(keys), ..registered() });
        let _ = verify(Requirements { artifact, authors: Some(&authors), ..registered() });
    }
}

/// A did:x509 and its chain: the identifier on a line, then each certificate behind its length.
pub fn authors(data: &[u8]) {
    let Some(end) = data.iter().position(|byte| *byte == b'\n') else { return };
    let (mut chain, mut rest) = (Vec::new(), &data[end + 1..]);
    while let [high, low, after @ ..] = rest {
        let length = usize::from(u16::from_be_bytes([*high, *low])).min(after.len());
        chain.push(&after[..length]);
        rest = &after[length..];
    }
    let identifier = String::from_utf8_lossy(&data[..end]);
    let _ = complete(receipts::authors::resolve(&identifier, &chain, &Credulous));
}

/// Files of keys, in every form.
pub fn keys(data: &[u8]) {
    let _ = key_set(data);
}

const NOW: Duration = Duration::from_secs(1_700_000_000);
const ARC: u16 = 0xe5ac;

/// Takes every key and signature, so that what comes after those checks is reached too.
struct Credulous;

impl Verifier for Credulous {
    async fn check_point(&self, key: Key<'_>) -> Option<Vec<u8>> {
        Some(key.bytes.into())
    }

    async fn verifies(&self, check: Check<'_>) -> bool {
        let _ = receipts::cache_key(&check);
        true
    }
}

impl Resolver for Credulous {
    async fn resolve(&self, _: &str, _: &[&[u8]]) -> Result<()> {
        Ok(())
    }
}

impl Artifact for Credulous {
    async fn next_chunk(&self) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }
}

fn complete<T>(future: impl Future<Output = T>) -> T {
    let Poll::Ready(output) = pin!(future).poll(&mut Context::from_waker(Waker::noop())) else {
        unreachable!("nothing here waits")
    };
    output
}

fn key_set(file: &[u8]) -> Result<KeySet> {
    let mut set = KeySet::default();
    complete(set.add(&File::read(file)?, None, &Credulous))?;
    set.require_some()
}

fn challenge(token_type: u16, key: &str) -> String {
    let contexts: &[u8] = if token_type == ARC { &[0; 4] } else { &[0; 3] };
    let challenge =
        text::to_base64url(&[&token_type.to_be_bytes(), &b"\0\x06issuer"[..], contexts].concat());
    format!(
        "PrivateToken challenge={challenge}{}",
        if key.is_empty() { key.into() } else { format!(", token-key={key}") }
    )
}

fn offers(header: &str) -> Vec<Offer> {
    let url = HttpUrl::parse("https://issuer/").unwrap();
    let situation = Situation { origin: url.clone(), page: None, time: NOW, quotes_token: None };
    let issuer = Issuer {
        name: "issuer".into(),
        directory: None,
        request_url: Some(url),
        pinned_keys: None,
        batch: None,
        extensions: Extensions::default(),
        header_prefix: String::new(),
        arc_profile: &Profile::all()[0],
        arc_limits: ArcLimits { default: Limit::new(3), ..ArcLimits::default() },
    };
    tokens::Policy { issuers: vec![issuer] }.offers(header, &situation).unwrap_or_default()
}

fn count_task(draft: &str) -> Task {
    let draft = Draft::named(draft).unwrap();
    let [leader, helper] =
        ["https://leader/", "https://helper/"].map(|url| Endpoint::parse(url).unwrap());
    let vdaf = VdafConfig::new(draft.vdaf_type("count").unwrap(), Vec::new()).unwrap();
    let (time_precision, lifetime) = (TimePrecision::MIN, Lifetime::default());
    Task::new(Id([0; 32]), TaskParameters { draft, leader, helper, time_precision, vdaf, lifetime })
        .unwrap()
}

fn assert_same_json(ours: json::Json<'_>, theirs: &serde_json::Value) {
    let shape = (
        ours.exists(),
        ours.string(),
        ours.unsigned(),
        ours.is_object(),
        ours.items().map(Iterator::count),
    );
    assert_eq!(
        shape,
        (
            !theirs.is_null(),
            theirs.as_str(),
            theirs.as_u64(),
            theirs.is_object(),
            theirs.as_array().map(Vec::len)
        )
    );
    for (ours, theirs) in
        ours.items().into_iter().flatten().zip(theirs.as_array().into_iter().flatten())
    {
        assert_same_json(ours, theirs);
    }
    for (name, theirs) in theirs.as_object().into_iter().flatten() {
        assert_same_json(ours.get(name), theirs);
    }
}
