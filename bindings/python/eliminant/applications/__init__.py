"""Problems from other fields, one module to a topic. They need the extras of `pip install eliminant[applications]`."""
