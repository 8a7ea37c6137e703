//! The ways to configure a handle, all of which must give the same answers.

use std::cell::Cell;
use std::fmt;

use nclce::{Compare, Engine, Kernel, Text};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    Integers,
    Comparator,
    Indexed,
}

pub const ENGINES: [Engine; 3] = [Engine::Auto, Engine::Paper, Engine::Linear];

#[derive(Clone, Copy)]
pub struct Setup {
    pub handle: Handle,
    pub engine: Engine,
    /// `None` leaves the choice to the library.
    pub kernel: Option<Kernel>,
    pub wide_indices: bool,
    pub threads: usize,
}

impl Setup {
    pub const DEFAULT: Self = Self::new(Handle::Integers, Engine::Auto);
    /// What a comparator gets by default: ranking, or the linear engine if that gives up.
    pub const COMPARATOR: Self = Self::new(Handle::Comparator, Engine::Auto);

    pub const fn new(handle: Handle, engine: Engine) -> Self {
        Self { handle, engine, kernel: None, wide_indices: false, threads: 1 }
    }

    pub fn wide(mut self) -> Self {
        self.wide_indices = true;
        self
    }

    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// The default engine on each kernel that this processor has.
    pub fn kernels() -> Vec<Self> {
        let on = |kernel| Self { kernel: Some(kernel), ..Self::DEFAULT };
        Kernel::available().map(on).collect()
    }

    /// Every path through the vector engine.
    pub fn vector() -> Vec<Self> {
        let mut setups = Self::kernels();
        setups.extend([Self::DEFAULT.wide(), Self::DEFAULT.threads(3)]);
        setups
    }

    /// Each engine once, and each kind of handle.
    pub fn engines() -> Vec<Self> {
        vec![
            Self::DEFAULT,
            Self::COMPARATOR,
            Self::new(Handle::Indexed, Engine::Linear),
            Self::new(Handle::Comparator, Engine::Paper),
        ]
    }

    /// Every engine on every kind of handle, in both index widths, and every kernel.
    pub fn all() -> Vec<Self> {
        let mut setups = Self::kernels();
        setups.extend([Self::DEFAULT.threads(3), Self::COMPARATOR.threads(2)]);
        for engine in ENGINES {
            let [integers, comparator, indexed] =
                [Handle::Integers, Handle::Comparator, Handle::Indexed]
                    .map(|handle| Self::new(handle, engine));
            setups.extend([integers, comparator, integers.wide(), indexed.wide()]);
        }
        setups
    }

    pub fn apply<C: Compare>(self, mut text: Text<'_, C>) -> Text<'_, C> {
        text.set_engine(self.engine);
        text.set_threads(self.threads);
        if let Some(kernel) = self.kernel {
            text.set_kernel(kernel);
        }
        if self.wide_indices {
            text.force_wide_indices();
        }
        text
    }
}

impl fmt::Display for Setup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} engine, {:?}", self.engine, self.handle)?;
        if let Some(kernel) = self.kernel {
            write!(f, ", {} kernel", kernel.name())?;
        }
        if self.wide_indices {
            write!(f, ", wide indices")?;
        }
        write!(f, ", {} thread(s)", self.threads)
    }
}

/// A comparator handle that counts its calls.
pub fn compared<'a, T: Ord>(symbols: &'a [T], calls: &'a Cell<u64>) -> Text<'a, impl Compare> {
    Text::with_comparator(symbols, move |a: &T, b: &T| {
        calls.set(calls.get() + 1);
        a.cmp(b)
    })
}

/// An indexed handle that counts its calls.
pub fn indexed<'a, T: Ord>(symbols: &'a [T], calls: &'a Cell<u64>) -> Text<'a, impl Compare> {
    Text::indexed(symbols.len(), move |i, j| {
        calls.set(calls.get() + 1);
        symbols[i].cmp(&symbols[j])
    })
}

/// Evaluates `$body` with `$text` bound to a handle over `$symbols`, and `$calls` to its count of
/// comparator calls. The three kinds of handle differ in type, which rules out a closure.
macro_rules! with_text {
    ($setup:expr, $symbols:expr, |$text:ident| $body:expr) => {
        with_text!($setup, $symbols, |$text, _calls| $body)
    };
    ($setup:expr, $symbols:expr, |$text:ident, $calls:ident| $body:expr) => {{
        let (setup, symbols) = ($setup, &$symbols[..]);
        let $calls = &std::cell::Cell::new(0_u64);
        match setup.handle {
            $crate::setup::Handle::Integers => {
                let $text = &mut setup.apply(nclce::Text::new(symbols));
                $body
            }
            $crate::setup::Handle::Comparator => {
                let $text = &mut setup.apply($crate::setup::compared(symbols, $calls));
                $body
            }
            $crate::setup::Handle::Indexed => {
                let $text = &mut setup.apply($crate::setup::indexed(symbols, $calls));
                $body
            }
        }
    }};
}
