//! The safe interface: a text, its settings, and the frame around every call.

mod queries;
mod structures;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::atomic::AtomicBool;

use crate::alphabet::{Compare, Integer, IntegerType, Integers, Ordered, Symbols};
use crate::base::{Control, Index, Memory, Progress, Result, bytes_of, fits_narrow};
use crate::call::{Call, Engine};
use crate::kernel::Kernel;
use crate::lce::Queries;
use crate::periods::SubstringPeriods;

/// A sequence of symbols, with whatever its queries have built so far.
///
/// Making one takes O(1) time, allocates nothing and compares nothing. Every call can fail with
/// [`Error::NoMemory`](crate::Error::NoMemory) or [`Error::Cancelled`](crate::Error::Cancelled),
/// and the text stays usable after any error.
pub struct Text<'a, C = NoComparator> {
    source: Source<'a, C>,
    settings: Settings<'a>,
    tables: Tables,
    /// The metered bytes that stay between calls: the tables, and a private copy of the symbols.
    kept_bytes: usize,
    statistics: Statistics,
}

/// The comparator type of a text of integers, which needs none.
#[derive(Debug)]
pub enum NoComparator {}

impl Compare for NoComparator {
    fn compare(&self, _: usize, _: usize) -> Ordering {
        match *self {}
    }
}

/// What the last call on a text cost, counted and not timed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Steps of constant work. Their unit is loose, but their growth with n shows the complexity.
    pub steps: u64,
    /// The most bytes held at once, as the memory limit counts them: with the result, if the
    /// library allocated it, and without the borrowed symbols.
    pub peak_bytes: usize,
}

pub(crate) enum Source<'a, C> {
    Integers(Cow<'a, [u8]>, IntegerType),
    Ordered(usize, C),
}

struct Settings<'a> {
    engine: Engine,
    kernel: Kernel,
    threads: usize,
    memory_limit: usize,
    cancel: Option<&'a AtomicBool>,
    progress: Option<&'a dyn Progress>,
}

enum Tables {
    Narrow(TablesOf<u32>),
    Wide(TablesOf<usize>),
}

#[derive(Default)]
struct TablesOf<I: Index> {
    /// Forward and backward.
    queries: [Queries<I>; 2],
    periods: SubstringPeriods<I>,
}

/// How a call relates to the tables and to progress.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Goes over the whole text and keeps nothing.
    Pass,
    /// Asks many questions, and keeps what it adds to the tables.
    Batch,
    /// Asks one, and reports progress only if that turns out to take long.
    Single,
}

/// Notes the bytes that a call leaves in the tables, even if a callback ends it with a panic.
struct Keep<'a>(&'a mut usize, &'a Memory);

impl Drop for Keep<'_> {
    #[inline]
    fn drop(&mut self) {
        *self.0 = self.1.held();
    }
}

impl<'a> Text<'a> {
    /// A text of integers, which takes the vector paths. Signed integers order as signed.
    pub fn new<T: Integer>(symbols: &'a [T]) -> Self {
        Self::from_source(Source::Integers(Cow::Borrowed(bytes_of(symbols)), T::TYPE))
    }

    /// A text of any items under a total order, which alone defines their equality.
    pub fn with_comparator<T>(
        items: &'a [T],
        compare: impl Fn(&T, &T) -> Ordering,
    ) -> Text<'a, impl Compare> {
        Self::indexed(items.len(), move |i, j| compare(&items[i], &items[j]))
    }

    /// A text of `length` symbols that are known only through comparing their positions.
    pub fn indexed<F: Fn(usize, usize) -> Ordering>(length: usize, compare: F) -> Text<'a, F> {
        Text::from_source(Source::Ordered(length, compare))
    }
}

impl<C> Source<'_, C> {
    fn len(&self) -> usize {
        match self {
            Self::Integers(bytes, kind) => bytes.len() >> kind.width.trailing_zeros(),
            Self::Ordered(length, _) => *length,
        }
    }
}

impl<'a, C: Compare> Text<'a, C> {
    pub(crate) fn from_source(source: Source<'a, C>) -> Self {
        Self {
            settings: Settings {
                engine: Engine::Auto,
                kernel: Kernel::best(),
                threads: 1,
                memory_limit: 0,
                cancel: None,
                progress: None,
            },
            tables: if fits_narrow(source.len()) {
                Tables::Narrow(TablesOf::default())
            } else {
                Tables::Wide(TablesOf::default())
            },
            kept_bytes: if let Source::Integers(Cow::Owned(copy), _) = &source {
                copy.capacity()
            } else {
                0
            },
            statistics: Statistics::default(),
            source,
        }
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.source.len()
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Chooses the algorithm. The default is [`Engine::Auto`].
    pub fn set_engine(&mut self, engine: Engine) {
        self.settings.engine = engine;
    }

    /// Chooses the instruction set. The default is [`Kernel::best`].
    pub fn set_kernel(&mut self, kernel: Kernel) {
        self.settings.kernel = kernel;
    }

    /// Lets the vector engine use this many threads for sorted runs; 0 is one per core. The default
    /// is 1. Callbacks always run on the calling thread.
    pub fn set_threads(&mut self, threads: usize) {
        self.settings.threads = threads;
    }

    /// Limits the bytes held by this text and its current call; 0, the default, sets no limit.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        self.settings.memory_limit = bytes;
    }

    /// While `flag` is set, calls end soon with [`Error::Cancelled`](crate::Error::Cancelled). If the
    /// comparator sets it, its answer is dropped and it is not called again.
    pub fn set_cancel_flag(&mut self, flag: Option<&'a AtomicBool>) {
        self.settings.cancel = flag;
    }

    /// Sets the receiver of progress reports. A call makes about a thousand at most.
    pub fn set_progress(&mut self, progress: Option<&'a dyn Progress>) {
        self.settings.progress = progress;
    }

    /// What the last call cost.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// For tests, before the first call: takes the path of texts beyond 2^32 symbols.
    #[doc(hidden)]
    pub fn force_wide_indices(&mut self) {
        self.tables = Tables::Wide(TablesOf::default());
    }

    /// Runs one call under the settings.
    #[inline]
    fn call<R>(
        &mut self,
        kind: Kind,
        work: impl FnOnce(&Call, &mut Tables) -> Result<R>,
    ) -> Result<R> {
        let Settings { engine, kernel, threads, memory_limit, cancel, progress } = self.settings;
        let never = AtomicBool::new(false);
        let cancel = cancel.unwrap_or(&never);
        let memory = Memory::new(memory_limit, self.kept_bytes);
        let control = Control::new(&memory, cancel, progress);
        let symbols = match &self.source {
            Source::Integers(bytes, kind) => Symbols::Integers(Integers::new(bytes, *kind, kernel)),
            Source::Ordered(length, comparator) => {
                Symbols::Ordered(Ordered { length: *length, comparator, cancel })
            }
        };
        let narrow = matches!(self.tables, Tables::Narrow(_));
        let call = Call { symbols, control: &control, engine, kernel, threads, narrow };

        let _keep = (kind != Kind::Pass).then(|| Keep(&mut self.kept_bytes, &memory));
        let result = control.check().and_then(|()| work(&call, &mut self.tables));
        self.statistics = Statistics { steps: control.steps(), peak_bytes: memory.peak() };
        let result = result?;
        if kind != Kind::Single || control.has_reported() {
            control.finish()?;
        }
        Ok(result)
    }
}

impl<C> fmt::Debug for Text<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Text")
            .field("len", &self.source.len())
            .field("engine", &self.settings.engine)
            .field("kernel", &self.settings.kernel.name())
            .finish_non_exhaustive()
    }
}
