//! Small services of the browser.

use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::timers::future::TimeoutFuture;
use gloo::utils::{document, document_element, window};
use notebook::{Problem, Result};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::FileList;
use web_sys::{Blob, HtmlAnchorElement, HtmlElement, Response, Url};

const DOWNLOAD_STARTS_WITHIN_MS: u32 = 60_000;
pub const DARK_QUERY: &str = "(prefers-color-scheme: dark)";

/// The address of a file of this version of the site.
pub fn asset(path: &str) -> String {
    document_element()
        .get_attribute("data-assets")
        .unwrap_or_default()
        + path
}

pub async fn fetch(path: &str) -> Result<Blob> {
    let failed = || {
        Problem::new(format!(
            "“{path}” could not be loaded. Check the connection, and try again."
        ))
    };
    let response: Response = JsFuture::from(window().fetch_with_str(&asset(path)))
        .await
        .map_err(|_| failed())?
        .unchecked_into();
    let blob = response
        .blob()
        .ok()
        .filter(|_| response.ok())
        .ok_or_else(failed)?;
    Ok(JsFuture::from(blob)
        .await
        .map_err(|_| failed())?
        .unchecked_into())
}

/// Waits for as long as something holds, looking again after each pause.
pub async fn wait_while(pause_ms: u32, holds: impl Fn() -> bool) {
    while holds() {
        TimeoutFuture::new(pause_ms).await;
    }
}

fn unreadable() -> Problem {
    Problem::new("The file could not be read. Choose it again.")
}

pub async fn text_of(blob: &Blob) -> Result<String> {
    JsFuture::from(blob.text())
        .await
        .ok()
        .and_then(|text| text.as_string())
        .ok_or_else(unreadable)
}

pub async fn bytes_of(blob: &Blob) -> Result<Vec<u8>> {
    let buffer = JsFuture::from(blob.array_buffer())
        .await
        .map_err(|_| unreadable())?;
    Ok(js_sys::Uint8Array::new(&buffer).to_vec())
}

/// From text or a buffer.
pub fn blob(contents: &JsValue) -> Blob {
    Blob::new_with_str_sequence(&js_sys::Array::of1(contents)).expect("a blob can hold anything")
}

pub fn download(name: &str, contents: &Blob) {
    let (Ok(url), Ok(link)) = (
        Url::create_object_url_with_blob(contents),
        document().create_element("a"),
    ) else {
        return;
    };
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    Timeout::new(DOWNLOAD_STARTS_WITHIN_MS, move || {
        _ = Url::revoke_object_url(&url)
    })
    .forget();
}

/// A small setting that outlives the tab, if storage allows.
pub fn recall(key: &str) -> Option<String> {
    window()
        .local_storage()
        .ok()??
        .get_item(&format!("quern.{key}"))
        .ok()?
}

pub fn remember(key: &str, value: Option<&str>) {
    let (Ok(Some(storage)), key) = (window().local_storage(), format!("quern.{key}")) else {
        return;
    };
    _ = value.map_or_else(
        || storage.remove_item(&key),
        |value| storage.set_item(&key, value),
    );
}

pub fn wants_dark() -> bool {
    recall("theme").map_or_else(
        || {
            window()
                .match_media(DARK_QUERY)
                .ok()
                .flatten()
                .is_some_and(|query| query.matches())
        },
        |theme| theme == "dark",
    )
}

/// Once the page has caught up with its signals.
pub fn soon(work: impl FnOnce() + 'static) {
    Timeout::new(0, work).forget();
}

pub fn cell_element(id: &str) -> Option<HtmlElement> {
    let all = document().query_selector_all("[data-cell]").ok()?;
    (0..all.length())
        .filter_map(|at| all.get(at)?.dyn_into::<HtmlElement>().ok())
        .find(|cell| cell.get_attribute("data-cell").as_deref() == Some(id))
}

pub fn focus_within(parent: &web_sys::Element, selector: &str) -> Option<()> {
    parent
        .query_selector(selector)
        .ok()??
        .dyn_into::<HtmlElement>()
        .ok()?
        .focus()
        .ok()
}

/// The control of a cell's form that has this label.
fn control_called(cell: &HtmlElement, label: &str) -> Option<HtmlElement> {
    let all = cell
        .query_selector_all(".form :is(textarea, input, select)")
        .ok()?;
    let is_it = |control: &HtmlElement| {
        let caption = || {
            control
                .closest("label")
                .ok()??
                .first_element_child()?
                .text_content()
        };
        control
            .get_attribute("aria-label")
            .or_else(caption)
            .as_deref()
            == Some(label)
    };
    (0..all.length())
        .filter_map(|at| all.get(at)?.dyn_into().ok())
        .find(is_it)
}

/// Scrolls to a cell, and puts the keyboard in its form if that is open, or else on its title.
pub fn reveal(id: &str) {
    reveal_field(id, None);
}

/// As [`reveal`], in the field with this label if there is one.
pub fn reveal_field(id: &str, label: Option<&'static str>) {
    let id = id.to_owned();
    soon(move || {
        let Some(cell) = cell_element(&id) else {
            return;
        };
        cell.scroll_into_view();
        label
            .and_then(|label| control_called(&cell, label)?.focus().ok())
            .or_else(|| focus_within(&cell, ".form :is(textarea, input, select)"))
            .or_else(|| focus_within(&cell, ".cell-title"));
    });
}

/// Scrolls no further than it takes to show an element.
pub fn scroll_to_nearest(element: &web_sys::Element) {
    let options = web_sys::ScrollIntoViewOptions::new();
    options.set_block(web_sys::ScrollLogicalPosition::Nearest);
    element.scroll_into_view_with_scroll_into_view_options(&options);
}

#[wasm_bindgen]
extern "C" {
    type ClipboardItem;

    #[wasm_bindgen(constructor, catch)]
    fn new(contents: &JsValue) -> std::result::Result<ClipboardItem, JsValue>;

    #[wasm_bindgen(js_namespace = ["navigator", "clipboard"], js_name = write, catch)]
    fn write_clipboard(items: &js_sys::Array) -> std::result::Result<js_sys::Promise, JsValue>;
}

/// Puts a buffer on the clipboard, as a media type. Safari lets only the click or the key itself do
/// that, so the clipboard is promised the contents at once.
fn promise_the_clipboard(
    kind: &'static str,
    cure: &'static str,
    contents: impl Future<Output = Result<JsValue>> + 'static,
) -> impl Future<Output = Result<()>> {
    let promised = wasm_bindgen_futures::future_to_promise(async move {
        let options = web_sys::BlobPropertyBag::new();
        options.set_type(kind);
        let parts = js_sys::Array::of1(&contents.await.map_err(|problem| problem.message)?);
        Ok(Blob::new_with_str_sequence_and_options(&parts, &options)?.into())
    });
    let contents = js_sys::Object::new();
    let written = js_sys::Reflect::set(&contents, &kind.into(), &promised)
        .and_then(|_| write_clipboard(&js_sys::Array::of1(&*ClipboardItem::new(&contents)?)))
        .map(JsFuture::from);
    async move {
        let refused = |_| Problem::new(format!("The browser did not allow copying. {cure}"));
        let made = JsFuture::from(promised).await;
        made.map_err(|reason| Problem::new(reason.as_string().unwrap_or_default()))?;
        written.map_err(refused)?.await.map_err(refused)?;
        Ok(())
    }
}

/// Puts text, given as a buffer, on the clipboard.
pub fn copy(
    text: impl Future<Output = Result<JsValue>> + 'static,
) -> impl Future<Output = Result<()>> {
    promise_the_clipboard("text/plain", "Download the table instead.", text)
}

/// What a canvas shows, as a PNG.
pub fn picture_of(
    canvas: &web_sys::HtmlCanvasElement,
) -> impl Future<Output = Result<JsValue>> + use<> {
    let made = js_sys::Promise::new(&mut |resolve, _| _ = canvas.to_blob(&resolve));
    async move {
        let picture = JsFuture::from(made).await.ok().filter(JsValue::is_object);
        picture.ok_or_else(|| Problem::new("The picture is too large. Download it as SVG."))
    }
}

pub fn copy_picture(
    canvas: &web_sys::HtmlCanvasElement,
) -> impl Future<Output = Result<()>> + use<> {
    promise_the_clipboard(
        "image/png",
        "Download the picture instead.",
        picture_of(canvas),
    )
}

/// Puts one thing on the clipboard in several forms, each with its media type.
pub fn copy_forms(forms: &[(&str, String)]) -> impl Future<Output = Result<()>> + use<> {
    let write = || {
        let contents = js_sys::Object::new();
        for (kind, text) in forms {
            let options = web_sys::BlobPropertyBag::new();
            options.set_type(kind);
            let blob = Blob::new_with_str_sequence_and_options(
                &js_sys::Array::of1(&text.into()),
                &options,
            )?;
            js_sys::Reflect::set(&contents, &(*kind).into(), &blob)?;
        }
        write_clipboard(&js_sys::Array::of1(&*ClipboardItem::new(&contents)?))
    };
    let written = write().map(JsFuture::from);
    async move {
        let refused =
            |_| Problem::new("The browser did not allow copying. Select the text, and copy that.");
        written.map_err(refused)?.await.map_err(refused)?;
        Ok(())
    }
}

/// Whether the event is for a box that takes typing.
pub fn is_typing(event: &web_sys::Event) -> bool {
    let target = event
        .target()
        .and_then(|target| target.dyn_into::<web_sys::Element>().ok());
    target.is_some_and(|target| {
        target
            .matches("textarea, input:not([type=checkbox], [type=range], [type=file])")
            .unwrap_or(false)
    })
}

/// Names and contents.
pub type Files = Vec<(String, Blob)>;

pub fn listed(list: Option<FileList>) -> Files {
    let Some(list) = list else { return vec![] };
    (0..list.length())
        .filter_map(|at| list.get(at))
        .map(|file| (file.name(), file.into()))
        .collect()
}

/// Shows a notebook's address as a new entry in the tab's history.
pub fn push_address(id: &str) {
    _ = gloo::utils::history().push_state_with_url(&JsValue::NULL, "", Some(&format!("#{id}")));
}

pub fn replace_address(id: &str) {
    _ = gloo::utils::history().replace_state_with_url(&JsValue::NULL, "", Some(&format!("#{id}")));
}

/// Listens for as long as the page lives. The handler may prevent the default.
pub fn on_window(name: &'static str, handle: impl FnMut(&web_sys::Event) + 'static) {
    EventListener::new_with_options(
        &window(),
        name,
        EventListenerOptions::enable_prevent_default(),
        handle,
    )
    .forget();
}
