//! Plain text, to paste into a chat.

use super::Export;

impl Export<'_> {
    pub fn summary(&self) -> String {
        let solved = self.solved;
        let mut lines = vec![solved.title(), self.figures()];
        lines.extend(solved.meeting(&self.picture.routes));
        for (index, (member, hops)) in solved.problem.members.iter().zip(&self.picture.routes).enumerate() {
            lines.push(format!("\n{}: {}", member.name, solved.problem.unit.say(self.picture.plan.costs[index])));
            lines.extend(
                solved
                    .itinerary(hops)
                    .into_iter()
                    .map(|line| format!("  {}{}", line.time.map(|time| time + " ").unwrap_or_default(), line.text)),
            );
        }
        format!("{}\n\n{}\n", lines.join("\n"), self.credit())
    }
}
