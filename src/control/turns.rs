//! Several methods in turn under a growing time limit. Unlike [`Context::contest`], they may share what they learn.

use super::{Context, Error, ErrorKind, Result};
use std::time::{Duration, Instant};

/// The factor from one round to the next: trades the work that is repeated against the time that a slow method takes.
const GROWTH: u32 = 3;

/// The first answer of any method. Each is called with its number, and gets its share of a turn. One that gives
/// nothing, or meets a limit other than its time, is not called again. At least one must be complete.
pub(crate) fn first_answer<T>(
    shares: &[u32],
    mut turn: Duration,
    cx: &Context,
    method: &mut dyn FnMut(usize, &Context) -> Result<Option<T>>,
) -> Result<T> {
    let mut remaining: Vec<usize> = (0..shares.len()).collect();
    let mut limit = None;
    while !remaining.is_empty() {
        for number in remaining.clone() {
            let end = Instant::now() + shares[number] * turn;
            let mut limited = cx.clone();
            limited
                .set_deadline([cx.deadline(), Some(end).filter(|_| remaining.len() > 1)].into_iter().flatten().min());
            match method(number, &limited) {
                Ok(Some(answer)) => return Ok(answer),
                Ok(None) => remaining.retain(|&other| other != number),
                Err(error) if error.kind() == ErrorKind::Limit => {
                    cx.check()?;
                    if limited.deadline().is_none_or(|deadline| Instant::now() < deadline) {
                        remaining.retain(|&other| other != number);
                        limit = Some(error);
                    }
                }
                Err(error) => return Err(error),
            }
        }
        turn *= GROWTH;
    }
    Err(limit.unwrap_or_else(|| Error::new(ErrorKind::Internal, "no method has an answer")))
}

#[cfg(test)]
mod tests {
    use super::*;

    const TURN: Duration = Duration::from_millis(1);

    #[test]
    fn a_method_that_never_ends_leaves_time_for_the_next() {
        let answer = first_answer(&[1, 1], TURN, &Context::new(), &mut |number, cx| loop {
            if number == 1 {
                return Ok(Some(number));
            }
            cx.check()?;
        });
        assert_eq!(answer, Ok(1));
    }

    #[test]
    fn a_method_that_gives_up_is_not_called_again() {
        let mut calls = Vec::new();
        let answer = first_answer::<()>(&[1, 1], TURN, &Context::new(), &mut |number, _| {
            calls.push(number);
            if number == 0 { Ok(None) } else { Err(Error::new(ErrorKind::Limit, "too large")) }
        });
        assert_eq!(answer.unwrap_err().message(), "too large");
        assert_eq!(calls, [0, 1]);
    }
}
