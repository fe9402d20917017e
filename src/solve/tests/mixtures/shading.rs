//! The field and the true regions under every rule. The query's own places serve as the ground.

use super::brute_force::BruteForce;
use super::stops_of;
use crate::planner::Solved;
use crate::scenario::QueryKind;
use crate::solve::trace::{Region, Role, excluded_by};
use crate::solve::{Context, Field, Layer, Visit, bounds_the_first_stop_only, true_region};
use crate::support::Control;

/// Returns how many places were found out of reach.
pub fn check_true_regions(solved: &Solved) -> usize {
    let control = Control::default();
    let context = Context::new(&solved.problem, &control, &solved.dataset.memo);
    let steps = solved.trace.iter().flat_map(|trace| &trace.steps).map(|step| &step.regions);
    let mut sets: Vec<&Vec<Region>> = steps.chain([&solved.outcome.regions]).collect();
    sets.dedup();
    let mut out_of_reach = 0;
    for (member, visits) in solved.best().visits.iter().enumerate() {
        let bounded: &[Visit] = match solved.kind() {
            QueryKind::Meetup => &visits[visits.len() - 1..],
            _ if bounds_the_first_stop_only(&solved.problem) => &visits[..1],
            _ => visits,
        };
        for (visit, regions) in bounded.iter().flat_map(|visit| sets.iter().map(move |regions| (visit, regions))) {
            assert_eq!(excluded_by(regions, solved.kind(), visit.point()), None);
            let is_theirs =
                |region: &&Region| region.role == Role::Search && region.member.is_none_or(|own| own == member);
            for region in regions.iter().filter(is_theirs) {
                let within = true_region(&context, region, &visit.layer).unwrap();
                assert!(within[visit.slot], "{region:?}");
                out_of_reach += within.iter().filter(|&&is_within| !is_within).count();
            }
        }
    }
    out_of_reach
}

/// Returns how many spots were compared.
pub fn check_field(brute: BruteForce<'_>, solved: &Solved) -> usize {
    let control = Control::default();
    let context = Context::new(&solved.problem, &control, &solved.dataset.memo);
    let plan = solved.best();
    let movable = match solved.kind() {
        QueryKind::Errands => return 0,
        QueryKind::Meetup => &plan.visits[0][plan.visits[0].len() - 1..],
        QueryKind::Outing => &plan.visits[0][..],
    };
    if solved.kind() == QueryKind::Outing {
        check_the_field_of_all_stops(brute, solved, &context);
    }
    let mut compared = 0;
    for (stop, visit) in movable.iter().enumerate() {
        let field = Field::new(&context, plan, stop, &Layer::clone(&visit.layer)).unwrap();
        let at = |slot: usize| Some(field.costs_at(slot)?.map(|cost| i64::from(cost.0)).collect::<Vec<_>>());
        assert_eq!(at(visit.slot), Some(super::real_costs(plan)));
        for slot in 0..visit.layer.len() {
            let mut stops = stops_of(solved, movable);
            stops[stop] = stops_of(solved, &[visit.layer.visit(slot)])[0];
            let expected = match solved.kind() {
                QueryKind::Outing => brute.outing_costs(&stops),
                _ => brute
                    .question
                    .people
                    .iter()
                    .map(|person| brute.cheapest_way(person, &person.errands, false, stops[0].1))
                    .collect(),
            };
            // The field also has costs where a limit or a closed door leaves no plan.
            if expected.iter().all(|&cost| cost < super::NEVER / 2) {
                assert_eq!(at(slot), Some(expected), "stop {stop}, slot {slot}");
                compared += 1;
            }
        }
    }
    compared
}

/// At the first stop, a member's cost is their way there and home from it, and the plan's way together.
fn check_the_field_of_all_stops(brute: BruteForce<'_>, solved: &Solved, context: &Context<'_>) {
    let plan = solved.best();
    let first = &plan.visits[0][0];
    let field = Field::of_all_stops(context, plan, &first.layer).unwrap();
    let costs: Vec<i64> = field.costs_at(first.slot).into_iter().flatten().map(|cost| cost.0.into()).collect();
    let alone = brute.outing_costs(&stops_of(solved, std::slice::from_ref(first)));
    for (member, (cost, alone)) in costs.into_iter().zip(alone).enumerate() {
        let hops = &solved.routes(plan, context.control).unwrap()[member];
        let together: i64 = hops.iter().filter(|hop| hop.shared).map(|hop| i64::from(hop.cost().0)).sum();
        if alone < super::NEVER / 2 && hops.iter().all(|hop| hop.legs_to_the_vehicle.is_none()) {
            assert_eq!(cost, alone + together, "member {member}");
        }
    }
}
