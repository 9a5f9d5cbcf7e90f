//! The longest formula that is allowed needs more than the usual megabyte of stack.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_ARCH").as_deref() == Ok("wasm32") {
        println!("cargo::rustc-link-arg-bins=-zstack-size=16777216");
    }
}
