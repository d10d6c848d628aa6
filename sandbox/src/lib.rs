//! A test double for the servers that veilkit talks to, with real cryptography and state in memory.
//!
//! One process holds every party's secrets, so it protects nobody. Its aggregators run on `prio`
//! and its issuer on `rsa` and `voprf-ng`, so each use checks the client against code that we did not write.

mod common;
mod dap;
mod gateway;
mod http;
mod ledger;
mod tokens;
mod wasm;

use rand_core::CryptoRng;
use veilkit::Result;
use veilkit::http::Response;

use crate::dap::{Aggregators, Role};
use crate::http::{Request, content, empty, with_cors};
use crate::ledger::{Ledger, Setup};
use crate::tokens::{Attester, Issuer, Origin};

const NAME_KEY: &str = "application/issuer-name-key";

struct Servers {
    aggregators: Aggregators,
    issuer: Issuer,
    attester: Attester,
    origin: Origin,
    ledger: Ledger,
}

impl Servers {
    fn new(issuer_name: &str, issuer_key: &[u8], rng: &mut impl CryptoRng) -> Result<Self> {
        Ok(Self {
            aggregators: Aggregators::new(rng),
            issuer: Issuer::new(issuer_name.into(), issuer_key, rng)?,
            attester: Attester::default(),
            origin: Origin::default(),
            ledger: Ledger::new(Setup::named(issuer_name), rng),
        })
    }

    fn handle(&mut self, request: &Request, rng: &mut impl CryptoRng) -> Result<Response> {
        let Self { aggregators, issuer, attester, origin, ledger } = self;
        let path: Vec<&str> = request.path.split('/').skip(1).collect();
        let response = match (request.method.as_str(), path.as_slice()) {
            ("OPTIONS", _) => empty(204),

            ("GET", ["leader", "hpke_config"]) => aggregators.keys(Role::Leader, request)?,
            ("GET", ["helper", "hpke_config"]) => aggregators.keys(Role::Helper, request)?,
            (_, ["leader", "tasks", id, "reports"]) => aggregators.upload(Some(id), request),
            (_, ["leader", "upload"]) => aggregators.upload(None, request),
            ("POST", ["collector", "tasks"]) => aggregators.add_task(request, rng),
            ("GET", ["collector", "tasks", id]) => aggregators.collect(id, request),
            ("GET", ["collector", "tasks", id, "secrets"]) => aggregators.secrets(id),

            ("GET", [".well-known", "private-token-issuer-directory"]) => issuer.directory(request),
            ("GET", [".well-known", "token-issuer-directory"]) => issuer.older_directory(request),
            ("GET", ["issuer", "name-key"]) => content(200, NAME_KEY, issuer.name_key.encode()),
            ("POST", ["issuer", "token-request"]) => issuer.issue(request, rng),
            ("POST", ["attester", "token-request"]) => attester.forward(request, issuer, rng),
            (_, ["origin", ..]) => origin.serve(request, issuer, rng)?,

            ("GET", ["ledger", "jwks"]) => ledger.serve_keys()?,
            ("GET", ["ledger", "author"]) => ledger.serve_author()?,
            ("POST", ["ledger", "entries"]) => ledger.serve_registration(request)?,
            ("GET", ["ledger", "entries", number, "receipt"]) => {
                ledger.serve_receipt(number, request)?
            }

            _ => empty(404),
        };
        Ok(with_cors(response, request))
    }
}
