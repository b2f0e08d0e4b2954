//! Local algebra and series.
