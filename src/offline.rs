//! The service worker, and the offer of a new version.

use crate::saving::Keeper;
use crate::state::App;
use gloo::events::EventListener;
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{ServiceWorkerContainer, ServiceWorkerRegistration};

const CHECK_EVERY_MS: u32 = 3_600_000;

/// Browsers offer none to a page served over plain HTTP, other than from this machine.
fn container() -> Option<ServiceWorkerContainer> {
    Some(gloo::utils::window().navigator().service_worker())
        .filter(|container| !container.is_undefined())
}

pub fn register(app: App) {
    leptos::task::spawn_local(async move {
        let Some(container) = container() else { return };
        let Ok(registration) = JsFuture::from(container.register("sw.js")).await else {
            return;
        };
        let Ok(registration) = registration.dyn_into::<ServiceWorkerRegistration>() else {
            return;
        };
        let watched = registration.clone();
        let look = move || {
            if watched.waiting().is_some() && watched.active().is_some() {
                app.has_update.set(true);
            }
        };
        let installing = registration.clone();
        let watch = move || {
            look();
            if let Some(worker) = installing.installing() {
                let look = look.clone();
                EventListener::new(&worker, "statechange", move |_| look()).forget();
            }
        };
        watch();
        EventListener::new(&registration, "updatefound", move |_| watch()).forget();
        loop {
            gloo::timers::future::TimeoutFuture::new(CHECK_EVERY_MS).await;
            if let Ok(checked) = registration.update() {
                _ = JsFuture::from(checked).await;
            }
        }
    });
}

pub fn update(keeper: Keeper) {
    leptos::task::spawn_local(async move {
        keeper.settled().await;
        let (Some(container), reload) = (container(), || {
            _ = gloo::utils::window().location().reload()
        }) else {
            return;
        };
        let registration = JsFuture::from(container.get_registration())
            .await
            .ok()
            .and_then(|found| found.dyn_into::<ServiceWorkerRegistration>().ok());
        // Another tab may have let the new version in already.
        let Some(waiting) = registration.and_then(|registration| registration.waiting()) else {
            return reload();
        };
        EventListener::once(&container, "controllerchange", move |_| reload()).forget();
        _ = waiting.post_message(&JsValue::NULL);
    });
}
