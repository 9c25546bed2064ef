//! Regroups the patches of one district into connected sectors with less penalty, by simulated
//! annealing.
//!
//! Two moves are tried in turn. One hands a patch to the sector next door. The other dissolves one
//! or two sectors and cuts a random spanning tree of their patches at its best edge, which escapes
//! where single patches cannot.

use std::collections::BinaryHeap;

use fastrand::Rng;

use super::tally::{Edge, Tally};

/// What annealing needs of a patch.
pub struct Piece {
    pub tally: Tally,
    /// The adjacent patches of the district, each with the border between them.
    pub neighbours: Vec<(usize, Edge)>,
}

/// The patches that make one sector for now.
#[derive(Default, Clone)]
struct Group {
    members: Vec<usize>,
    tally: Tally,
    penalty: f64,
}

impl Group {
    fn new(members: Vec<usize>, tally: Tally) -> Self {
        let penalty = if members.is_empty() {
            0.0
        } else {
            tally.penalty()
        };
        Self {
            members,
            tally,
            penalty,
        }
    }
}

/// The state of the search in one district.
struct Annealing<'a> {
    patches: &'a [Piece],
    /// One slot for each patch, so that there is always room. Unused slots have no members.
    groups: Vec<Group>,
    /// The index of each patch's group.
    group_of: Vec<usize>,
    /// The indexes of the groups that have no members.
    vacant: Vec<usize>,
    /// Scratch space: each patch's index in the tree that is being grown. It is all `None` between
    /// moves.
    tree_index: Vec<Option<usize>>,
    random: Rng,
    temperature: f64,
}

/// A patch in a spanning tree. Parents come before their children.
struct Node {
    patch: usize,
    /// The parent's index in the tree. The root is its own parent.
    parent: usize,
}

/// A node of a spanning tree with all that hangs from it.
struct Branch {
    tally: Tally,
    /// The branch's border with the rest of the tree.
    cut: Edge,
}

/// Regroups `patches` with one round at each temperature, and returns the indexes of each new
/// group.
///
/// `sizes` says how the patches are grouped now: the first so many together, then the next.
pub fn anneal(
    patches: &[Piece],
    sizes: &[usize],
    temperatures: &[f64],
    random: Rng,
) -> Vec<Vec<usize>> {
    let mut state = Annealing::new(patches, sizes, random);
    for &temperature in temperatures {
        state.temperature = temperature;
        for patch in 0..patches.len() {
            state.try_move(patch);
        }
        for group in 0..patches.len() {
            state.try_regroup(group);
        }
    }
    state
        .groups
        .into_iter()
        .map(|group| group.members)
        .filter(|members| !members.is_empty())
        .collect()
}

impl<'a> Annealing<'a> {
    fn new(patches: &'a [Piece], sizes: &[usize], random: Rng) -> Self {
        let group_of: Vec<usize> = sizes
            .iter()
            .enumerate()
            .flat_map(|(group, &size)| std::iter::repeat_n(group, size))
            .collect();

        let mut groups = vec![Group::default(); patches.len()];
        for (index, patch) in patches.iter().enumerate() {
            let group = group_of[index];
            let joined = patch
                .neighbours
                .iter()
                .filter(|&&(other, _)| other < index && group_of[other] == group);
            let shared_border = joined.fold(Edge::default(), |sum, &(_, edge)| sum.plus(edge, 1.0));
            let Group {
                mut members, tally, ..
            } = std::mem::take(&mut groups[group]);
            members.push(index);
            groups[group] = Group::new(members, tally.plus(&patch.tally, shared_border));
        }

        Self {
            patches,
            groups,
            group_of,
            vacant: (sizes.len()..patches.len()).collect(),
            tree_index: vec![None; patches.len()],
            random,
            temperature: 0.0,
        }
    }

    /// Decides whether to make a move that adds `worsening` to the penalty, by the Metropolis rule.
    fn accepts(&mut self, worsening: f64) -> bool {
        worsening < -1e-9 || worsening < -self.temperature * (1.0 - self.random.f64()).ln()
    }

    /// Returns the border between `patch` and the other members of `group`.
    fn shared_border(&self, patch: usize, group: usize) -> Edge {
        let links = self.patches[patch]
            .neighbours
            .iter()
            .filter(|&&(other, _)| self.group_of[other] == group);
        links.fold(Edge::default(), |sum, &(_, edge)| sum.plus(edge, 1.0))
    }

    /// Returns the group of a random neighbour of `patch`, which may be the patch's own group.
    fn random_adjacent_group(&mut self, patch: usize) -> Option<usize> {
        self.random
            .choice(&self.patches[patch].neighbours)
            .map(|&(other, _)| self.group_of[other])
    }

    /// Stores `group` at `index`, and keeps `group_of` and `vacant` in step.
    fn set_group(&mut self, index: usize, group: Group) {
        for &patch in &group.members {
            self.group_of[patch] = index;
        }
        if group.members.is_empty() {
            self.vacant.push(index);
        }
        self.groups[index] = group;
    }

    /// Tries to move `patch` to an adjacent group. The group that it leaves must stay connected.
    fn try_move(&mut self, patch: usize) {
        let from = self.group_of[patch];
        let Some(to) = self.random_adjacent_group(patch).filter(|&to| to != from) else {
            return;
        };

        let moved = &self.patches[patch].tally;
        let shrunk = self.groups[from]
            .tally
            .minus(moved, self.shared_border(patch, from));
        let enlarged = self.groups[to]
            .tally
            .plus(moved, self.shared_border(patch, to));
        let worsening = shrunk.penalty() + enlarged.penalty()
            - self.groups[from].penalty
            - self.groups[to].penalty;
        if !self.accepts(worsening) {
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
            self.set_group(from, Group::new(rest, shrunk));
            self.set_group(to, Group::new(members, enlarged));
        }
    }

    /// Returns whether `members` form one connected piece.
    fn is_connected(&mut self, members: &[usize]) -> bool {
        // Mark all but the first, and clear the marks by a flood from the first.
        for &patch in members.iter().skip(1) {
            self.tree_index[patch] = Some(0);
        }
        let mut open: Vec<_> = members.first().copied().into_iter().collect();
        while let Some(patch) = open.pop() {
            for &(other, _) in &self.patches[patch].neighbours {
                if self.tree_index[other].take().is_some() {
                    open.push(other);
                }
            }
        }

        // No early return, since every mark that is left must be cleared.
        let mut is_connected = true;
        for &patch in members {
            is_connected &= self.tree_index[patch].take().is_none();
        }
        is_connected
    }

    /// Tries to pool the group `first` with an adjacent one, or takes it alone, and to cut the pool
    /// anew. A cut at the tree's root keeps the pool whole.
    fn try_regroup(&mut self, first: usize) {
        let Some(&root) = self.random.choice(&self.groups[first].members) else {
            return;
        };
        let Some(second) = self.random_adjacent_group(root) else {
            return;
        };
        let tree = self.spanning_tree(root, [first, second]);
        let branches = self.branches(&tree);
        for node in &tree {
            self.tree_index[node.patch] = None;
        }

        let whole = branches[0].tally;
        let rest_of = |branch: &Branch| whole.minus(&branch.tally, branch.cut);
        let penalties = branches
            .iter()
            .map(|branch| branch.tally.penalty() + rest_of(branch).penalty())
            .enumerate();
        let Some((cut, penalty)) = penalties.min_by(|a, b| a.1.total_cmp(&b.1)) else {
            return;
        };
        let second_penalty = if second == first {
            0.0
        } else {
            self.groups[second].penalty
        };
        let before = self.groups[first].penalty + second_penalty;
        if !self.accepts(penalty - before) {
            return;
        }

        let mut is_below = vec![false; tree.len()];
        let mut below = Vec::new();
        let mut above = Vec::new();
        for (index, node) in tree.iter().enumerate() {
            is_below[index] = index == cut || is_below[node.parent];
            if is_below[index] {
                below.push(node.patch);
            } else {
                above.push(node.patch);
            }
        }

        let slot_for_rest = if second != first {
            Some(second)
        } else if above.is_empty() {
            None
        } else {
            self.vacant.pop()
        };
        self.set_group(first, Group::new(below, branches[cut].tally));
        if let Some(slot) = slot_for_rest {
            self.set_group(slot, Group::new(above, rest_of(&branches[cut])));
        }
    }

    /// Grows a random tree over the patches of `groups`, and records each one's index in
    /// `tree_index`. It prefers to join patches across long and invisible borders, so that those
    /// are not cut.
    fn spanning_tree(&mut self, root: usize, groups: [usize; 2]) -> Vec<Node> {
        let mut tree = Vec::new();
        // Each entry is a priority, a patch, and the index of the node that would be its parent.
        let mut frontier = BinaryHeap::from([(0, root, 0)]);
        while let Some((_, patch, parent)) = frontier.pop() {
            if self.tree_index[patch].is_some() {
                continue;
            }
            self.tree_index[patch] = Some(tree.len());
            for &(other, edge) in &self.patches[patch].neighbours {
                if self.tree_index[other].is_none() && groups.contains(&self.group_of[other]) {
                    let bond = (edge.metres + 3.0 * edge.unseen_metres) * self.random.f64();
                    frontier.push(((bond * 100.0) as u32, other, tree.len()));
                }
            }
            tree.push(Node { patch, parent });
        }
        tree
    }

    /// Returns the branch that starts at each node of `tree`.
    fn branches(&self, tree: &[Node]) -> Vec<Branch> {
        let mut branches: Vec<_> = tree
            .iter()
            .map(|node| Branch {
                tally: self.patches[node.patch].tally,
                cut: Edge::default(),
            })
            .collect();
        for (index, node) in tree.iter().enumerate() {
            for &(other, edge) in &self.patches[node.patch].neighbours {
                let Some(earlier) = self.tree_index[other].filter(|&tree_index| tree_index < index)
                else {
                    continue;
                };
                // The border is cut by each branch that holds one of its sides, and is inside the
                // first with both.
                let mut a = earlier;
                let mut b = index;
                while a != b {
                    let lower = if a > b { &mut a } else { &mut b };
                    branches[*lower].cut = branches[*lower].cut.plus(edge, 1.0);
                    *lower = tree[*lower].parent;
                }
                branches[a].tally.border = branches[a].tally.border.plus(edge, -2.0);
            }
        }

        // Children come after their parents, so going backwards sums each branch before it is used.
        for (index, node) in tree.iter().enumerate().skip(1).rev() {
            let child = branches[index].tally;
            let parent = &mut branches[node.parent].tally;
            *parent = parent.plus(&child, Edge::default());
        }
        branches
    }
}
