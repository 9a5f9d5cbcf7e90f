//! A training worker: bytes in, progress and then bytes out. It links no tables.

use js_sys::{Date, Uint8Array};

const PROGRESS_EVERY_MS: f64 = 100.0;

fn main() {
    quern_worker::listen(|_, task| {
        let mut told = Date::now();
        let answer = learn::task::run(&Uint8Array::new(&task).to_vec(), &mut |share| {
            if Date::now() - told > PROGRESS_EVERY_MS {
                told = Date::now();
                quern_worker::send(&share.into(), None);
            }
        });
        quern_worker::send(&1.into(), Some(&answer));
    });
}
