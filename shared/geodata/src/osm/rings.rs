//! Joins the ways of a multipolygon into closed rings.

/// Returns the node ids of each closed ring, and whether any way was left over.
pub fn join<'a>(ways: impl Iterator<Item = &'a [i64]>) -> (Vec<Vec<i64>>, bool) {
    let mut unused: Vec<_> = ways.filter(|way| way.len() > 1).collect();
    let mut rings = Vec::new();
    let mut is_broken = false;
    while let Some(first) = unused.pop() {
        let mut ring = first.to_vec();
        while ring.first() != ring.last() {
            let Some(index) = unused
                .iter()
                .position(|way| way.first() == ring.last() || way.last() == ring.last())
            else {
                break;
            };
            let way = unused.swap_remove(index);
            if way.first() == ring.last() {
                ring.extend(&way[1..]);
            } else {
                ring.extend(way.iter().rev().skip(1));
            }
        }
        if ring.first() == ring.last() {
            rings.push(ring)
        } else {
            is_broken = true
        }
    }
    (rings, is_broken)
}
