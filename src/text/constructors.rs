//! The ways to make a text. None of them allocates, compares or fails.

use core::cmp::Ordering;
use core::hash::{BuildHasher, Hash};

use super::{Source, Text};
use crate::alphabet::records::{ByEquality, ByKey};
use crate::alphabet::{Compare, Integer};
use crate::base::bytes_of;

impl<'a> Text<'a> {
    /// A text of integers, which takes the vector paths. Signed integers order as signed.
    ///
    /// ```
    /// # use nclce::Text;
    /// assert_eq!(Text::new(&['é', 'è', 'é', 'è']).query(0, 2), Ok(2));
    /// ```
    pub fn new<T: Integer>(symbols: &'a [T]) -> Self {
        Self::from_source(Source::Integers(bytes_of(symbols), T::TYPE))
    }

    /// A text of any items under a total order, which alone defines their equality.
    ///
    /// ```
    /// # use nclce::{Filter, Text};
    /// let mut text = Text::with_comparator(&[0.5, 1.5, 0.5, 1.5], f64::total_cmp);
    /// assert_eq!(text.runs(&Filter::default())?[0].period, 2);
    /// # Ok::<(), nclce::Error>(())
    /// ```
    pub fn with_comparator<T>(
        items: &'a [T],
        compare: impl Fn(&T, &T) -> Ordering,
    ) -> Text<'a, impl Compare> {
        Self::indexed(items.len(), move |i, j| compare(&items[i], &items[j]))
    }

    /// A text of `length` symbols that are known only through comparing their positions.
    ///
    /// ```
    /// # use nclce::Text;
    /// let mut text = Text::indexed(100, |i, j| (i % 7).cmp(&(j % 7)));
    /// assert_eq!(text.period(0, 100), Ok(Some(7)));
    /// ```
    pub fn indexed<F: Fn(usize, usize) -> Ordering>(length: usize, compare: F) -> Text<'a, F> {
        Self::from_compare(length, compare)
    }

    /// As [`Self::indexed`], for a comparator type of your own, which a field can name.
    ///
    /// ```
    /// # use nclce::{Compare, Text};
    /// struct Modulo(usize);
    ///
    /// impl Compare for Modulo {
    ///     fn compare(&self, i: usize, j: usize) -> std::cmp::Ordering {
    ///         (i % self.0).cmp(&(j % self.0))
    ///     }
    /// }
    ///
    /// let mut text: Text<Modulo> = Text::from_compare(100, Modulo(7));
    /// assert_eq!(text.query(0, 7), Ok(93));
    /// ```
    pub fn from_compare<C: Compare>(length: usize, compare: C) -> Text<'a, C> {
        Text::from_source(Source::Opaque(length, compare))
    }

    /// A text of one integer field of each record, searched at about the speed of integers.
    ///
    /// ```
    /// # use nclce::{Filter, Run, Text};
    /// let calls = [(7_u32, "12:00"), (9, "12:01"), (7, "12:02"), (9, "12:03")];
    /// let runs = Text::with_key(&calls, |call| call.0).runs(&Filter::default())?;
    /// assert_eq!(runs, [Run { start: 0, length: 4, period: 2 }]);
    /// # Ok::<(), nclce::Error>(())
    /// ```
    pub fn with_key<T, K: Integer>(
        records: &'a [T],
        key: impl Fn(&T) -> K,
    ) -> Text<'a, impl Compare> {
        Self::from_compare(records.len(), ByKey(move |position: usize| key(&records[position])))
    }

    /// A text of items that have a hash and no order. A poor hash costs time, and never exactness.
    ///
    /// Calls that rest on Lyndon words, and engines other than [`Engine::Auto`](crate::Engine::Auto),
    /// give [`Error::Unsupported`](crate::Error::Unsupported).
    ///
    /// ```
    /// # use nclce::{Filter, Text};
    /// let words = ["to", "be", "to", "be", "or"];
    /// let mut text = Text::hashed(&words, std::hash::RandomState::new());
    /// assert_eq!(text.runs(&Filter::default())?[0].length, 4);
    /// # Ok::<(), nclce::Error>(())
    /// ```
    pub fn hashed<T: Eq + Hash>(
        items: &'a [T],
        hasher: impl BuildHasher,
    ) -> Text<'a, impl Compare> {
        Self::unordered_with_hash(items, T::eq, move |item| hasher.hash_one(item))
    }

    /// As [`Self::hashed`], where `equal` alone defines equality, and equal items hash alike.
    ///
    /// ```
    /// # use nclce::{Filter, Text};
    /// let hash = |word: &&str| word.len() as u64;
    /// let mut text = Text::unordered_with_hash(&["no", "NO"], |a, b| a.eq_ignore_ascii_case(b), hash);
    /// assert_eq!(text.runs(&Filter::default())?.len(), 1);
    /// # Ok::<(), nclce::Error>(())
    /// ```
    pub fn unordered_with_hash<T>(
        items: &'a [T],
        equal: impl Fn(&T, &T) -> bool,
        hash: impl Fn(&T) -> u64,
    ) -> Text<'a, impl Compare> {
        let equal = move |i: usize, j: usize| equal(&items[i], &items[j]);
        let hash = Some(move |position: usize| hash(&items[position]));
        Self::from_compare(items.len(), ByEquality { equal, hash })
    }

    /// As [`Self::unordered_with_hash`] without the hash. All runs take O(n log n) calls.
    ///
    /// ```
    /// # use nclce::{Error, Filter, Order, Text};
    /// let mut text = Text::unordered(&[None, Some(1), None, Some(1)], PartialEq::eq);
    /// assert_eq!(text.runs(&Filter::default())?[0].period, 2);
    /// assert_eq!(text.lyndon_array(Order::Ascending), Err(Error::Unsupported));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn unordered<T>(items: &'a [T], equal: impl Fn(&T, &T) -> bool) -> Text<'a, impl Compare> {
        let equal = move |i: usize, j: usize| equal(&items[i], &items[j]);
        Self::from_compare(items.len(), ByEquality { equal, hash: None::<fn(usize) -> u64> })
    }
}
