//! Work that is shared among the context's threads. Small steps never start them, and results never depend on their
//! number.
//!
//! There are hundreds of calls, so their closures and iterators are soon hidden behind the traits below. Unlike `dyn Fn`
//! and `dyn Iterator`, these have one method to compile for each.

use super::threads::{Workers, is_worker};
use super::{Context, Result, prefer_huge_pages};
use once_cell::race::OnceNonZeroUsize;
use std::cell::UnsafeCell;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// Estimated nanoseconds below which waking a thread costs more than it gains.
const PARALLEL_WORK: f64 = 400e3;
/// The same for work that starts on one of our threads, which goes on with it while another wakes.
const NESTED_WORK: f64 = 40e3;
/// More threads than this only use up address space.
const MAX_THREADS: usize = 512;
/// The bytes that one thread touches at a time.
const HUGE_PAGE: usize = 1 << 21;

impl Context {
    /// The number of threads worth using for about `nanos` of work.
    pub(crate) fn threads_for(&self, nanos: f64) -> usize {
        static CORES: OnceNonZeroUsize = OnceNonZeroUsize::new();
        match self.threads {
            _ if nanos < NESTED_WORK || (nanos < PARALLEL_WORK && !is_worker()) => 1,
            0 => CORES.get_or_init(|| std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)).get(),
            threads => threads.min(MAX_THREADS),
        }
    }

    fn workers(&self, nanos: f64) -> Option<Arc<Workers>> {
        let count = self.threads_for(nanos);
        (count > 1).then(|| self.shared.pool.workers(count))
    }

    /// Moves a job of about `nanos` onto one of our threads, where even its short steps are worth sharing.
    pub(crate) fn in_pool<T: Send>(&self, nanos: f64, job: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        if nanos < 8.0 * PARALLEL_WORK || is_worker() {
            return job();
        }
        self.join(nanos, job, || Ok(())).map(|(result, ())| result)
    }

    /// Runs two jobs of about `nanos` in all, side by side if that pays.
    pub(crate) fn join<A: Send, B: Send>(
        &self,
        nanos: f64,
        a: impl FnOnce() -> Result<A> + Send,
        b: impl FnOnce() -> Result<B> + Send,
    ) -> Result<(A, B)> {
        if self.threads_for(nanos) == 1 {
            return Ok((a()?, b()?));
        }
        let mut a = Pending { job: Some(a), result: None };
        let mut b = Pending { job: Some(b), result: None };
        self.join_dynamic(nanos, &mut a, &mut b);
        match (a.result, b.result) {
            (Some(first), Some(second)) => Ok((first?, second?)),
            _ => unreachable!("both jobs have run"),
        }
    }

    fn join_dynamic(&self, nanos: f64, a: &mut dyn Task, b: &mut dyn Task) {
        match self.workers(nanos).as_ref().and_then(|workers| workers.pool.as_ref()) {
            Some(pool) => _ = pool.join(|| a.run(), || b.run()),
            None => _ = (a.run(), b.run()),
        }
    }

    /// Applies `job` to every item, in parallel if about `nanos` of work in all pays for it, and keeps the order.
    /// Each item passes a checkpoint.
    pub(crate) fn map<I: Send, T: Send>(
        &self,
        nanos: f64,
        items: impl IntoIterator<Item = I>,
        job: impl Fn(I) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut items = items.into_iter();
        let expected = items.size_hint().0;
        self.map_dynamic(nanos, expected, &mut items, &job)
    }

    /// Compiled once for each pair of types, not for each call.
    #[inline(never)]
    fn map_dynamic<I: Send, T: Send>(
        &self,
        nanos: f64,
        expected: usize,
        items: &mut dyn Source<I>,
        job: &dyn Job<I, T>,
    ) -> Result<Vec<T>> {
        if self.threads_for(nanos) == 1 {
            let mut results = Vec::with_capacity(expected);
            while let Some(item) = items.draw() {
                self.check_out_of_line()?;
                results.push(job.run(item)?);
            }
            return Ok(results);
        }
        let items = Slots::filled(items);
        let results = Slots::empty(items.len());
        // SAFETY: `run_indexed` gives each index to one thread, once.
        let work = |index| unsafe { job.run(items.take(index)).map(|result| results.put(index, result)) };
        self.run_indexed(nanos, items.len(), &work)?;
        Ok(results.into_values())
    }

    /// Keeps a copy of the checkpoint out of each [`map_dynamic`](Self::map_dynamic).
    #[inline(never)]
    fn check_out_of_line(&self) -> Result<()> {
        self.check()
    }

    /// Runs the job at most once for each index. The threads draw them in ascending order, a few at a time.
    fn run_indexed(&self, nanos: f64, count: usize, job: &dyn Job<usize, ()>) -> Result<()> {
        let checked = |i| self.check().and_then(|()| job.run(i));
        let workers = self.workers(if count > 1 { nanos } else { 0.0 });
        let Some(pool) = workers.as_ref().and_then(|workers| workers.pool.as_ref()) else {
            return (0..count).try_for_each(checked);
        };
        let threads = pool.current_num_threads().min(count);
        let next = AtomicUsize::new(0);
        let failure = OnceLock::new();
        let grain = (count / (64 * threads)).max(1);
        let work = || {
            while let start = next.fetch_add(grain, Relaxed)
                && start < count
            {
                if let Err(error) = (start..count.min(start + grain)).try_for_each(checked) {
                    next.store(count, Relaxed);
                    failure.get_or_init(|| error);
                }
            }
        };
        pool.scope(|scope| {
            (1..threads).for_each(|_| scope.spawn(|_| work()));
            work();
        });
        failure.into_inner().map_or(Ok(()), Err)
    }

    /// A vector of default values, which hold no memory. The first touch of a page is slow, so the threads share it.
    pub(crate) fn defaults<T: Default + Send>(&self, len: usize) -> Result<Vec<T>> {
        let mut values = Vec::with_capacity(len);
        prefer_huge_pages(&values);
        let chunks = values.spare_capacity_mut()[..len].chunks_mut(HUGE_PAGE / size_of::<T>());
        self.map((len * size_of::<T>()) as f64 / 8.0, chunks, |chunk| {
            chunk.iter_mut().for_each(|place| _ = place.write(T::default()));
            Ok(())
        })?;
        // SAFETY: the jobs have written the first `len` places.
        unsafe { values.set_len(len) };
        Ok(values)
    }
}

trait Source<I> {
    fn draw(&mut self) -> Option<I>;
}

impl<S: Iterator> Source<S::Item> for S {
    fn draw(&mut self) -> Option<S::Item> {
        self.next()
    }
}

trait Job<I, T>: Sync {
    fn run(&self, item: I) -> Result<T>;
}

impl<I, T, F: Fn(I) -> Result<T> + Sync> Job<I, T> for F {
    fn run(&self, item: I) -> Result<T> {
        self(item)
    }
}

trait Task: Send {
    fn run(&mut self);
}

struct Pending<F, T> {
    job: Option<F>,
    result: Option<T>,
}

impl<T: Send, F: FnOnce() -> T + Send> Task for Pending<F, T> {
    fn run(&mut self) {
        if let Some(job) = self.job.take() {
            self.result = Some(job());
        }
    }
}

/// Places through which values pass between threads.
struct Slots<T>(Vec<UnsafeCell<Option<T>>>);

// SAFETY: values are only moved in and out, and the callers of `take` and `put` never share a place.
unsafe impl<T: Send> Sync for Slots<T> {}

impl<T> Slots<T> {
    #[inline(never)]
    fn filled(source: &mut dyn Source<T>) -> Self {
        let mut slots = Vec::new();
        while let Some(value) = source.draw() {
            slots.push(UnsafeCell::new(Some(value)));
        }
        Slots(slots)
    }

    #[inline(never)]
    fn empty(len: usize) -> Self {
        let mut slots = Vec::with_capacity(len);
        while slots.len() < len {
            slots.push(UnsafeCell::new(None));
        }
        Slots(slots)
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    /// # Safety
    /// No other thread may use this index meanwhile.
    unsafe fn take(&self, index: usize) -> T {
        // SAFETY: the caller has the place to itself.
        unsafe { &mut *self.0[index].get() }.take().expect("a place is emptied once")
    }

    /// # Safety
    /// As for [`take`](Self::take).
    unsafe fn put(&self, index: usize, value: T) {
        // SAFETY: the caller has the place to itself.
        unsafe { *self.0[index].get() = Some(value) };
    }

    #[inline(never)]
    fn into_values(mut self) -> Vec<T> {
        let mut values = Vec::with_capacity(self.len());
        for slot in &mut self.0 {
            values.push(slot.get_mut().take().expect("every place was filled"));
        }
        values
    }
}
