//! Any bytes through the readers of polynomials, matrices and orders. What is read must print as text that reads back.

#![no_main]

use eliminant::{Coefficients, Context, ErrorKind, Order, Reader, Result};
use std::time::{Duration, Instant};

fn settled<T>(result: Result<T>) -> Option<T> {
    result.inspect_err(|error| assert_ne!(error.kind(), ErrorKind::Internal, "{error}")).ok()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_last() else { return };
    let text = eliminant::read_text(bytes, &Context::new()).unwrap();
    let (mut cx, mut reader) = (Context::new(), Reader::default());
    cx.set_threads(1);
    cx.set_memory_budget(Some(16 << 20));
    cx.set_deadline(Some(Instant::now() + Duration::from_millis(100)));
    reader.coefficients =
        [None, None, Some(2), Some(101)][usize::from(choice & 3)].map(|p| Coefficients::Modular(p.into()));
    reader.parameters = ["", "a"][usize::from(choice >> 2 & 1)].into();
    if let Some(order) = settled(text.parse::<Order>()) {
        assert_eq!(order.to_string().parse::<Order>().ok(), Some(order));
    }
    settled(reader.matrices(&text, &cx));
    let Some((ring, polys)) = settled(reader.polys(&text, &cx)) else { return };
    for poly in polys {
        match settled(poly.to_text(&cx)).map(|printed| ring.parse(&printed, &cx)) {
            Some(Ok(again)) => assert_eq!(again, poly),
            Some(Err(error)) => assert_eq!(error.kind(), ErrorKind::Limit, "{poly}: {error}"),
            None => {}
        }
    }
});
