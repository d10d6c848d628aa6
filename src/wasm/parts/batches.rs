//! What `js/tokens/orders.ts` calls. Its coroutines ask only whether they may go on. The wasm of
//! `veilkit/tokens/type2` has this built in.

use wasm_bindgen::prelude::*;

use crate::tokens::Order;
use crate::tokens::batch::PendingOrder;
use crate::wasm::exchange::{Incoming, Outgoing};
use crate::wasm::output::{array, bytes};
use crate::wasm::platform::{Coroutine, Platform};
use crate::wasm::{now, rng};
use crate::{Result, error};

/// Takes an order from `tokens.wasm`.
#[cfg(feature = "module-batches")]
#[wasm_bindgen(js_name = placeOrder)]
pub fn place_order(order: &[u8]) -> Result<Coroutine> {
    Order::decode(order).map(place)
}

/// Its result is a [`PlacedOrder`].
pub fn place(order: Order) -> Coroutine {
    Coroutine::new(async move |platform: Platform| {
        let (pending, request) = order.begin(&mut rng()?, &async || pause(&platform).await).await?;
        Ok(PlacedOrder { pending: Some(pending), request }.into())
    })
}

/// Freeing it wipes its secrets.
#[wasm_bindgen]
pub struct PlacedOrder {
    pending: Option<PendingOrder>,
    request: crate::http::Request,
}

#[wasm_bindgen]
impl PlacedOrder {
    #[wasm_bindgen(getter)]
    pub fn request(&self) -> Outgoing {
        Outgoing::from(&self.request)
    }

    /// Its result is a list of encoded tokens.
    pub fn finish(&mut self, answer: &Incoming) -> Result<Coroutine> {
        let response = answer.read()?;
        let pending = self.pending.take().ok_or_else(|| {
            error!(InvalidArgument, "finalize works once: make a new request for another token")
        })?;
        Ok(Coroutine::new(async move |platform: Platform| {
            let tokens = pending.finish(&response, now(), &async || pause(&platform).await).await?;
            Ok(array(tokens.iter().map(|token| bytes(token.as_bytes()))))
        }))
    }
}

async fn pause(platform: &Platform) {
    platform.ask(&[]).await;
}
