//! Sorts nodes so that each comes after those that it reads. The search is depth first, on a stack
//! of its own, and keeps the order of nodes that are sorted already.

use super::literal::Literal;

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    OnPath,
    Done,
}

/// Nodes of which each reads the next, and the last reads the first.
pub(super) struct Cycle(pub Vec<usize>);

/// The nodes that the `roots` depend on, without those that have no `operands`.
pub(super) fn operands_first(
    nodes: usize,
    roots: impl Iterator<Item = usize>,
    operands: impl Fn(usize) -> Option<[Literal; 2]>,
) -> Result<Vec<usize>, Cycle> {
    let mut visits = vec![Visit::New; nodes];
    let (mut order, mut path) = (Vec::new(), Vec::new());
    for root in roots {
        if visits[root] == Visit::New {
            path.push(root);
        }
        while let Some(&node) = path.last() {
            visits[node] = Visit::OnPath;
            let operands = operands(node);
            let mut read = operands.iter().flatten().map(|operand| operand.node());
            match read.find(|&operand| visits[operand] != Visit::Done) {
                Some(operand) if visits[operand] == Visit::New => path.push(operand),
                Some(operand) => {
                    let cycle = path.into_iter().skip_while(|&earlier| earlier != operand);
                    return Err(Cycle(cycle.collect()));
                }
                None => {
                    visits[node] = Visit::Done;
                    order.extend(path.pop().filter(|_| operands.is_some()));
                }
            }
        }
    }
    Ok(order)
}
