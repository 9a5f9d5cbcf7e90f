//! An app in one file: the site's files and the notebook's, packed into a page that unpacks them.

use base64::Engine;
use flate2::Compression;
use flate2::write::GzEncoder;
use notebook::html::escaped;
use std::io::Write;

/// The site's file that unpacks the others.
pub const LOADER: &str = "app.js";
/// Nothing can be fetched from anywhere. Scripts run only from the file's own contents.
const POLICY: &str = "default-src 'none'; script-src 'nonce-quern' blob: 'wasm-unsafe-eval'; \
                      worker-src blob:; style-src 'unsafe-inline'; img-src blob: data:; \
                      base-uri 'none'; form-action 'none'";

/// The start of the page. It splits its training among so many workers, as the kept answers were.
pub fn opening(title: &str, trainers: usize) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\" data-app data-trainers=\"{trainers}\"><head>\
         <meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\
         <title>{}</title></head>\n<body><p id=\"loading\">Opening…</p>\
         <noscript>This page needs JavaScript. Save it, and open it in a browser.</noscript>\n",
        escaped(title)
    )
}

/// Adds a file. Being base64, nothing in it can be taken for markup.
pub fn add_file(page: &mut String, name: &str, bytes: &[u8]) {
    let mut packer = GzEncoder::new(vec![], Compression::default());
    let packed = packer
        .write_all(bytes)
        .and_then(|()| packer.finish())
        .expect("memory takes any bytes");
    page.extend([
        "<script type=\"application/gzip\" data-name=\"",
        &escaped(name),
        "\">",
    ]);
    base64::engine::general_purpose::STANDARD.encode_string(packed, page);
    page.push_str("</script>\n");
}

/// Ends the page with the [`LOADER`].
pub fn close(page: &mut String, loader: &str) {
    page.extend([
        "<script type=\"module\" nonce=\"quern\">",
        loader,
        "</script></body></html>\n",
    ]);
}
