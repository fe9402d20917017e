//! Each query against brute force.

use super::*;

#[test]
fn meetups_agree_with_a_time_expanded_search() {
    let mut rides = 0;
    for seed in 0..40 {
        let city = City::new(seed);
        let modes = [Mode::Transit, walk_every(4, seed)];
        let by_a_bank = |venue| {
            places_of(1)
                .map(|bank| city.trip(&[ends_of(0).0, bank, venue], city.start, Mode::Transit))
                .into_iter()
                .min()
                .unwrap()
        };
        let plans =
            places_of(2).map(|venue| [by_a_bank(venue), city.trip(&[ends_of(1).0, venue], city.start, modes[1])]);
        for (objective, algorithm) in
            [("total", "auto"), ("longest", "auto"), ("envy", "auto"), ("pareto", "auto"), ("longest", "every-venue")]
        {
            let solved = city.solve(json!({"kind": "meetup", "venue": "bar"}), modes, |scenario| {
                scenario["objective"] = json!(objective);
                scenario["algorithm"] = json!(algorithm);
                scenario["members"][0]["errands"] = json!(["bank"]);
            });
            rides += city.check(&solved.unwrap(), &plans, objective, seed);
        }
    }
    assert!(rides > 100, "only {rides} rides were tested");
}

#[test]
fn errands_agree_with_a_time_expanded_search() {
    let mut rides = 0;
    for seed in 0..40 {
        let city = City::new(seed);
        let modes = [Mode::Transit, walk_every(4, seed)];
        let best = |member: usize, share: usize| {
            let both = places_of(0)
                .into_iter()
                .flat_map(|cafe| places_of(1).into_iter().flat_map(move |bank| [vec![cafe, bank], vec![bank, cafe]]));
            let ways: Vec<Vec<usize>> = match share {
                0 => vec![Vec::new()],
                3 => both.collect(),
                one => places_of(one - 1).map(|place| vec![place]).into(),
            };
            ways.iter()
                .map(|way| {
                    city.trip(
                        &[&[ends_of(member).0], way.as_slice(), &[ends_of(member).1]].concat(),
                        city.start,
                        modes[member],
                    )
                })
                .min()
                .unwrap()
        };
        let plans = [0, 1, 2, 3].map(|share| [best(0, share), best(1, 3 - share)]);
        for (objective, algorithm) in [("total", "auto"), ("longest", "auto"), ("total", "independent")] {
            let query = json!({"kind": "errands", "categories": ["cafe", "bank"]});
            let solved = city.solve(query, modes, |scenario| {
                (scenario["objective"], scenario["algorithm"]) = (json!(objective), json!(algorithm))
            });
            rides += city.check(&solved.unwrap(), &plans, objective, seed);
        }
    }
    assert!(rides > 100, "only {rides} rides were tested");
}

#[test]
fn outings_agree_with_a_time_expanded_search() {
    let mut rides = 0;
    let mut too_late = 0;
    for seed in 0..40 {
        let city = City::new(seed);
        let modes = [Mode::Transit, walk_every(4, seed)];
        let together = walk_every(5, seed);
        let end = city.start + 75 * MINUTE;
        let mut plans = Vec::new();
        for (first, last) in places_of(0).into_iter().flat_map(|first| places_of(2).map(|last| (first, last))) {
            let through = places_of(1)
                .map(|middle| city.trip(&[first, middle, last], city.start + city.stay, together))
                .into_iter()
                .min()
                .unwrap();
            let cost = |member: usize| {
                let (from, to) = ends_of(member);
                let there = if modes[member] == Mode::Transit {
                    city.start - city.latest_departure(from, first, city.start)
                } else {
                    city.walk[from][first]
                };
                there + through + city.trip(&[last, to], end, modes[member])
            };
            if city.start + through + 2 * city.stay <= end { plans.push([0, 1].map(cost)) } else { too_late += 1 }
        }
        for (objective, algorithm) in [
            ("total", "auto"),
            ("longest", "auto"),
            ("envy", "auto"),
            ("pareto", "auto"),
            ("pareto", "four-partite"),
            ("total", "exhaustive"),
        ] {
            let query = json!({"kind": "outing", "stops": KINDS, "mode": together});
            match city.solve(query, modes, |scenario| {
                (scenario["objective"], scenario["algorithm"]) = (json!(objective), json!(algorithm))
            }) {
                Ok(solved) => rides += city.check(&solved, &plans, objective, seed),
                Err(error) => assert!(plans.is_empty() && error.kind() == ErrorKind::NoPlan, "seed {seed}: {error}"),
            }
        }
    }
    assert!(rides > 200, "only {rides} rides and {too_late} late plans were tested");
    assert!(too_late > 10, "only {rides} rides and {too_late} late plans were tested");
}

#[test]
fn a_rider_who_ends_where_a_driver_does_still_rides_the_second_time() {
    let scratch = Scratch::new();
    scratch.write("town.osm", town(5, 2000.0, &[], || "highway=residential"));
    scratch.write("feed.zip", zipped(&small_feed()));
    let member = |mode| json!({"from": town_position(0.0, 0.0), "to": town_position(8000.0, 0.0), "mode": mode});
    let scenario = json!({
        "map": {"network": "town.osm", "timetables": ["feed.zip"]},
        "metric": "time",
        "members": [member("transit"), member("car")],
        "query": {"kind": "errands", "categories": []},
        "clock": {"date": "2024-05-06", "start": "08:00"},
    });
    let planner = planner_for(0);
    for _ in 0..2 {
        assert_eq!(i64::from(scratch.solve(&planner, &scenario).unwrap().best().costs[0].0), 30 * MINUTE);
    }
}
