//! A ledger over HTTP.

use veilkit::Result;
use veilkit::http::Response;

use super::{Ledger, Proofs};
use crate::http::{Request, content, empty, json, with_header};

const COSE: &str = "application/cose";

impl Ledger {
    pub fn serve_keys(&self) -> Result<Response> {
        Ok(json(200, "application/json", &self.keys()?))
    }

    pub fn serve_author(&self) -> Result<Response> {
        Ok(json(200, "application/json", &serde_json::json!({ "id": self.author_id()? })))
    }

    pub fn serve_registration(&mut self, request: &Request) -> Result<Response> {
        let response = content(201, COSE, self.register(&request.body, request.received_at)?);
        Ok(with_header(response, "location", &format!("/ledger/entries/{}/receipt", self.size())))
    }

    pub fn serve_receipt(&mut self, number: &str, request: &Request) -> Result<Response> {
        let Some(number) = number.parse().ok().filter(|number| (1..=self.size()).contains(number))
        else {
            return Ok(empty(404));
        };
        Ok(content(200, COSE, self.receipt(&Proofs::of_entry(number), request.received_at)?))
    }
}
