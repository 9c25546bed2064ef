//! Regroups the patches of one district into connected sectors with less penalty, by simulated annealing.
//!
//! Two moves are tried in turn. One hands a patch to the sector next door. The other dissolves one or two sectors
//! and cuts a random spanning tree of their patches at its best edge, which escapes where single patches cannot.

use fastrand::Rng;

use super::tally::{Edge, Tally};

/// What annealing needs of a patch.
pub struct Piece {
    pub tally: Tally,
    pub neighbours: Vec<(usize, Edge)>,
}

#[derive(Default, Clone)]
struct Group {
    members: Vec<usize>,
    tally: Tally,
    penalty: f64,
}

impl Group {
    fn new(members: Vec<usize>, tally: Tally) -> Self {
        Self {
            penalty: if members.is_empty() {
                0.0
            } else {
                tally.penalty()
            },
            members,
            tally,
        }
    }
}

struct Annealing<'a> {
    patches: &'a [Piece],
    groups: Vec<Group>,
    group_of: Vec<usize>,
    /// The places of dissolved groups.
    vacant: Vec<usize>,
    /// Scratch: a patch's place in the tree that is being grown.
    place: Vec<Option<usize>>,
    random: Rng,
    temperature: f64,
}

/// A patch in a spanning tree. Parents come before their children.
struct Node {
    patch: usize,
    parent: usize,
}

/// `sizes` says how the patches are grouped now: the first so many, then the next. One round at each temperature.
pub fn anneal(
    patches: &[Piece],
    sizes: &[usize],
    temperatures: &[f64],
    random: Rng,
) -> Vec<Vec<usize>> {
    let mut state = Annealing {
        patches,
        groups: vec![Group::default(); patches.len()],
        group_of: sizes
            .iter()
            .enumerate()
            .flat_map(|(group, &size)| std::iter::repeat_n(group, size))
            .collect(),
        vacant: (sizes.len()..patches.len()).collect(),
        place: vec![None; patches.len()],
        random,
        temperature: 0.0,
    };
    for (index, patch) in patches.iter().enumerate() {
        let own = state.group_of[index];
        let joined = patch
            .neighbours
            .iter()
            .filter(|&&(other, _)| other < index && state.group_of[other] == own);
        let shared = joined.fold(Edge::default(), |sum, &(_, edge)| sum.plus(edge, 1.0));
        let Group {
            mut members, tally, ..
        } = std::mem::take(&mut state.groups[own]);
        members.push(index);
        state.groups[own] = Group::new(members, tally.with(1.0, &patch.tally, shared));
    }
    for &temperature in temperatures {
        state.temperature = temperature;
        (0..patches.len()).for_each(|patch| state.hand_over(patch));
        (0..patches.len()).for_each(|group| state.regroup(group));
    }
    state
        .groups
        .into_iter()
        .map(|group| group.members)
        .filter(|members| !members.is_empty())
        .collect()
}

impl Annealing<'_> {
    fn accepts(&mut self, worsening: f64) -> bool {
        worsening < -1e-9 || worsening < -self.temperature * (1.0 - self.random.f64()).ln()
    }

    fn shared(&self, patch: usize, group: usize) -> Edge {
        let links = self.patches[patch]
            .neighbours
            .iter()
            .filter(|&&(other, _)| self.group_of[other] == group);
        links.fold(Edge::default(), |sum, &(_, edge)| sum.plus(edge, 1.0))
    }

    fn group_beside(&mut self, patch: usize) -> Option<usize> {
        self.random
            .choice(&self.patches[patch].neighbours)
            .map(|&(other, _)| self.group_of[other])
    }

    fn set(&mut self, index: usize, group: Group) {
        group
            .members
            .iter()
            .for_each(|&patch| self.group_of[patch] = index);
        if group.members.is_empty() {
            self.vacant.push(index);
        }
        self.groups[index] = group;
    }

    fn hand_over(&mut self, patch: usize) {
        let from = self.group_of[patch];
        let Some(to) = self.group_beside(patch).filter(|&to| to != from) else {
            return;
        };
        let own = &self.patches[patch].tally;
        let less = self.groups[from]
            .tally
            .with(-1.0, own, self.shared(patch, from));
        let more = self.groups[to].tally.with(1.0, own, self.shared(patch, to));
        if !self.accepts(
            less.penalty() + more.penalty() - self.groups[from].penalty - self.groups[to].penalty,
        ) {
            return;
        }
        let rest: Vec<_> = self.groups[from]
            .members
            .iter()
            .copied()
            .filter(|&member| member != patch)
            .collect();
        if self.is_connected(&rest) {
            let mut members = std::mem::take(&mut self.groups[to].members);
            members.push(patch);
            self.set(from, Group::new(rest, less));
            self.set(to, Group::new(members, more));
        }
    }

    fn is_connected(&mut self, members: &[usize]) -> bool {
        members
            .iter()
            .skip(1)
            .for_each(|&patch| self.place[patch] = Some(0));
        let mut open: Vec<_> = members.first().copied().into_iter().collect();
        while let Some(patch) = open.pop() {
            let neighbours = self.patches[patch]
                .neighbours
                .iter()
                .map(|&(other, _)| other);
            open.extend(neighbours.filter(|&other| self.place[other].take().is_some()));
        }
        members
            .iter()
            .filter(|&&patch| self.place[patch].take().is_some())
            .count()
            == 0
    }

    fn regroup(&mut self, first: usize) {
        let Some(&root) = self.random.choice(&self.groups[first].members) else {
            return;
        };
        let Some(second) = self.group_beside(root) else {
            return;
        };
        let tree = self.spanning_tree(root, [first, second]);
        let branches = self.branches(&tree);
        tree.iter().for_each(|node| self.place[node.patch] = None);

        let whole = branches[0].0;
        let rest_of = |(branch, cut): &(Tally, Edge)| whole.with(-1.0, branch, *cut);
        let options = branches
            .iter()
            .map(|branch| branch.0.penalty() + rest_of(branch).penalty())
            .enumerate();
        let Some((cut, penalty)) = options.min_by(|a, b| a.1.total_cmp(&b.1)) else {
            return;
        };
        let before = self.groups[first].penalty
            + if second == first {
                0.0
            } else {
                self.groups[second].penalty
            };
        if !self.accepts(penalty - before) {
            return;
        }
        let mut is_below = vec![false; tree.len()];
        let mut below = Vec::new();
        let mut above = Vec::new();
        for (index, node) in tree.iter().enumerate() {
            is_below[index] = index == cut || is_below[node.parent];
            if is_below[index] {
                below.push(node.patch)
            } else {
                above.push(node.patch)
            }
        }
        let other = if second != first {
            Some(second)
        } else {
            above.first().and_then(|_| self.vacant.pop())
        };
        self.set(first, Group::new(below, branches[cut].0));
        if let Some(other) = other {
            self.set(other, Group::new(above, rest_of(&branches[cut])));
        }
    }

    /// Grows a tree that prefers to join patches across long and invisible borders, so that those are not cut.
    fn spanning_tree(&mut self, root: usize, groups: [usize; 2]) -> Vec<Node> {
        let mut tree = Vec::new();
        let mut frontier = std::collections::BinaryHeap::from([(0, root, 0)]);
        while let Some((_, patch, parent)) = frontier.pop() {
            if self.place[patch].is_some() {
                continue;
            }
            self.place[patch] = Some(tree.len());
            for &(other, edge) in &self.patches[patch].neighbours {
                if self.place[other].is_none() && groups.contains(&self.group_of[other]) {
                    let bond = (edge.metres + 3.0 * edge.unseen) * self.random.f64();
                    frontier.push(((bond * 100.0) as u32, other, tree.len()));
                }
            }
            tree.push(Node { patch, parent });
        }
        tree
    }

    /// For each node, the tally of all that hangs from it, and that branch's border with the rest of the tree.
    fn branches(&self, tree: &[Node]) -> Vec<(Tally, Edge)> {
        let mut branches: Vec<_> = tree
            .iter()
            .map(|node| (self.patches[node.patch].tally, Edge::default()))
            .collect();
        for (index, node) in tree.iter().enumerate() {
            for &(other, edge) in &self.patches[node.patch].neighbours {
                let Some(earlier) = self.place[other].filter(|&place| place < index) else {
                    continue;
                };
                // The border is cut by each branch that holds one of its sides, and is inside the first with both.
                let mut a = earlier;
                let mut b = index;
                while a != b {
                    let lower = if a > b { &mut a } else { &mut b };
                    branches[*lower].1 = branches[*lower].1.plus(edge, 1.0);
                    *lower = tree[*lower].parent;
                }
                branches[a].0.border = branches[a].0.border.plus(edge, -2.0);
            }
        }
        for (index, node) in tree.iter().enumerate().skip(1).rev() {
            branches[node.parent].0 =
                branches[node.parent]
                    .0
                    .with(1.0, &branches[index].0, Edge::default());
        }
        branches
    }
}
