//! Collections that keep their old versions. Only this module names the crate behind them.

/// A map whose clone takes constant time.
pub(crate) type Map<K, V> = im::HashMap<K, V, rustc_hash::FxBuildHasher>;

/// A sequence whose clone takes constant time.
pub(crate) type Vector<T> = im::Vector<T>;
