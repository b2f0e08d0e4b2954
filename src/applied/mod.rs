//! Problems from other fields that come down to elimination and certified roots. Each file or folder is one paper.

mod clusters;
mod complex;
mod decouple;
mod kepler;
mod maximum;
mod orbit_space;
mod positivity;
mod rationals;
pub(crate) mod reactions;
mod stability;

pub use clusters::{RootCluster, count_roots_in_disc, root_clusters};
pub use decouple::{Decoupling, decouple_fraction};
pub use kepler::{CriticalPair, OrbitDistance, orbit_distance};
pub use maximum::isolate_maximum;
pub use orbit_space::{OrbitSpace, Stratum, orbit_space};
pub use positivity::{Positivity, sequence_positivity};
pub use reactions::MassAction;
pub use stability::{StabilityEquation, StabilityRadius, stability_equation, stability_radius};
