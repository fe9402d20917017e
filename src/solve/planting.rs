//! Makes the R*-tree of a problem's places.

use super::retrieval::{Entry, Leaf, PlaceTree};
use super::{Baseline, Context, Layer, places_in};
use crate::map::PlaceId;
use crate::support::fingerprint;
use rstar::RTree;
use std::sync::Arc;

impl PlaceTree {
    /// The papers take the index as given, so it is kept from one solve to the next.
    pub fn of(context: &Context<'_>, layers: &[Arc<Layer>]) -> Arc<Self> {
        Self::as_in(Baseline::default(), context, layers)
    }

    pub fn as_in(baseline: Baseline, context: &Context<'_>, layers: &[Arc<Layer>]) -> Arc<Self> {
        let problem = context.problem;
        let has_all = baseline.tree_of_all_places;
        let key = fingerprint(&(layers.iter().map(|layer| layer.waypoints[0].key()).collect::<Vec<_>>(), has_all));
        context.memo.tree(key, || {
            let entries = layers.iter().enumerate().flat_map(|(index, layer)| {
                (0..layer.len()).map(move |slot| Leaf::new(layer.point(slot).into(), Entry { layer: index, slot }))
            });
            if !has_all {
                return Self::Small(RTree::bulk_load(entries.collect()));
            }
            let own = places_in(layers);
            let others = (0..problem.places.len()).map(PlaceId::new).filter(|place| !own.contains(place));
            let others = others.map(|place| problem.map.frame.plane_from_map(problem.places.get(place).at));
            let others = others.map(|at| Leaf::new(at.into(), Entry { layer: layers.len(), slot: 0 }));
            Self::Paged(RTree::bulk_load_with_params(entries.chain(others).collect()))
        })
    }
}
