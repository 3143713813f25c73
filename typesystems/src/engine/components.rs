//! Directed graphs over dense indices, and their strongly connected components.

/// Adjacency lists in one array.
#[derive(Default)]
pub struct Adjacency<E> {
    starts: Vec<u32>,
    edges: Vec<E>,
}

impl<E: Copy + Default> Adjacency<E> {
    /// Groups `edges` by their source, keeping their order.
    pub fn new(vertices: usize, edges: impl Iterator<Item = (u32, E)> + Clone) -> Adjacency<E> {
        let mut starts = vec![0; vertices + 2];
        edges.clone().for_each(|(from, _)| starts[from as usize + 2] += 1);
        (2..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let mut sorted = vec![E::default(); starts[vertices + 1] as usize];
        for (from, edge) in edges {
            let next = &mut starts[from as usize + 1];
            sorted[*next as usize] = edge;
            *next += 1;
        }
        starts.pop();
        Adjacency { starts, edges: sorted }
    }

    /// The edges that leave a vertex.
    pub fn from(&self, vertex: u32) -> &[E] {
        &self.edges[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// Numbers the component of each vertex, so that no edge leads to a higher number (Tarjan).
    pub fn components(&self, target: impl Fn(E) -> u32) -> Vec<u32> {
        const NONE: u32 = u32::MAX;
        let vertices = self.starts.len() - 1;
        let mut component = vec![NONE; vertices];
        // The lowest position in `unplaced` that each visited vertex is known to reach.
        let mut low = vec![NONE; vertices];
        let mut unplaced: Vec<u32> = Vec::new();
        let mut path: Vec<(u32, u32, usize)> = Vec::new();
        let mut count = 0;
        for root in 0..vertices as u32 {
            if low[root as usize] != NONE {
                continue;
            }
            if self.from(root).is_empty() {
                (low[root as usize], component[root as usize]) = (0, count);
                count += 1;
                continue;
            }
            let mut entering = Some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    low[vertex as usize] = unplaced.len() as u32;
                    path.push((vertex, unplaced.len() as u32, 0));
                    unplaced.push(vertex);
                }
                let Some(&mut (vertex, position, ref mut next)) = path.last_mut() else { break };
                if let Some(&edge) = self.from(vertex).get(*next) {
                    let successor = target(edge) as usize;
                    if low[successor] == NONE {
                        entering = Some(successor as u32);
                        continue;
                    }
                    if component[successor] == NONE {
                        low[vertex as usize] = low[vertex as usize].min(low[successor]);
                    }
                    *next += 1;
                    continue;
                }
                path.pop();
                if low[vertex as usize] == position {
                    unplaced.drain(position as usize..).for_each(|member| component[member as usize] = count);
                    count += 1;
                }
            }
        }
        component
    }
}

#[cfg(test)]
mod tests {
    use super::Adjacency;

    #[test]
    fn components_come_after_those_they_reach() {
        let edges = [(0, 1), (1, 2), (2, 1), (2, 3), (4, 0), (0, 4)];
        let graph: Adjacency<u32> = Adjacency::new(6, edges.into_iter());
        assert_eq!(graph.components(|target| target), [2, 1, 1, 0, 2, 3]);
    }
}
