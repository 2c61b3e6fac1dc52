//! λmarsh: λd with marks, marshalling and rebinding (Sewell et al., section 4).

pub mod frames;
pub mod rebinding;
pub mod reduction;
