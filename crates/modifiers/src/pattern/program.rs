//! A pattern as a list of steps for the backtracker.

use super::{
    class::Class,
    error::{LONGEST, Problem},
    tree::{Node, Tree},
    unit::Unit,
};

/// As in zsh.
pub(super) const MOST_GROUPS: usize = 9;

/// The start and the end of each group. Texts are far shorter than 4 GiB.
pub(super) type Captures = [u32; 2 * MOST_GROUPS];

#[derive(Clone, Debug, Default)]
pub(super) struct Program {
    pub steps: Vec<Step>,
    /// How many steps have a `memo`.
    pub memos: usize,
}

/// A step with more than one way on has a `memo`: its row in the table of places already tried.
#[derive(Clone, Debug)]
pub(super) enum Step {
    Unit(Unit),
    Any,
    Class(Class),
    Start,
    End,
    Save(usize),
    Jump(usize),
    /// Goes on with the next step, and failing that with `otherwise`.
    Fork {
        otherwise: usize,
        memo: usize,
    },
    Number {
        low: u64,
        high: u64,
        memo: usize,
    },
    Except {
        wanted: Box<Program>,
        unwanted: Box<Program>,
        memo: usize,
    },
    Accept {
        memo: usize,
    },
}

impl Program {
    pub fn new(tree: &Tree) -> Result<Self, Problem> {
        let end = tree.anchored_end.then_some(Node::End);
        Compiler::compile(&mut 0, |compiler| {
            tree.nodes.iter().chain(&end).try_for_each(|node| compiler.node(node))
        })
    }
}

struct Compiler<'a> {
    program: Program,
    /// Counted across the nested programs too.
    size: &'a mut usize,
}

impl Compiler<'_> {
    fn compile(
        size: &mut usize,
        body: impl FnOnce(&mut Compiler<'_>) -> Result<(), Problem>,
    ) -> Result<Program, Problem> {
        let mut compiler = Compiler { program: Program::default(), size };
        body(&mut compiler)?;
        let memo = compiler.memo();
        compiler.push(Step::Accept { memo });
        Ok(compiler.program)
    }

    fn node(&mut self, node: &Node) -> Result<(), Problem> {
        *self.size += 1 + if let Node::Class(class) = node { class.ranges.len() / 8 } else { 0 };
        if *self.size > LONGEST {
            return Err(Problem::TooLarge);
        }
        let step = match node {
            Node::Unit(unit) => Step::Unit(*unit),
            Node::Any => Step::Any,
            Node::Class(class) => Step::Class(class.clone()),
            Node::Start => Step::Start,
            Node::End => Step::End,
            Node::Number { low, high } => {
                Step::Number { low: *low, high: *high, memo: self.memo() }
            }
            Node::Star => return self.repeat(&Node::Any, 0, None),
            Node::Repeat { node, least, most } => return self.repeat(node, *least, *most),
            Node::Group { branches, capture: None } => return self.branches(branches),
            Node::Group { branches, capture: Some(group) } => {
                self.push(Step::Save(2 * group));
                self.branches(branches)?;
                Step::Save(2 * group + 1)
            }
            Node::Except { wanted, unwanted } => Step::Except {
                wanted: Box::new(Self::compile(self.size, |compiler| {
                    compiler.branches(std::slice::from_ref(wanted))
                })?),
                unwanted: Box::new(Self::compile(self.size, |compiler| {
                    compiler.branches(unwanted)
                })?),
                memo: self.memo(),
            },
        };
        self.push(step);
        Ok(())
    }

    fn branches(&mut self, branches: &[Vec<Node>]) -> Result<(), Problem> {
        let mut exits = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            *self.size += 1;
            let fork = (index + 1 < branches.len()).then(|| self.fork());
            branch.iter().try_for_each(|node| self.node(node))?;
            if let Some(fork) = fork {
                exits.push(self.push(Step::Jump(0)));
                self.jump_here(fork);
            }
        }
        exits.into_iter().for_each(|exit| self.jump_here(exit));
        Ok(())
    }

    fn repeat(&mut self, node: &Node, least: usize, most: Option<usize>) -> Result<(), Problem> {
        (0..least).try_for_each(|_| self.node(node))?;
        let mut forks = Vec::new();
        for _ in 0..most.map_or(1, |most| most.saturating_sub(least)) {
            forks.push(self.fork());
            self.node(node)?;
        }
        if most.is_none() {
            self.push(Step::Jump(forks[0]));
        }
        forks.into_iter().for_each(|fork| self.jump_here(fork));
        Ok(())
    }

    fn fork(&mut self) -> usize {
        let memo = self.memo();
        self.push(Step::Fork { otherwise: 0, memo })
    }

    /// Points the jump or fork at `from` to the step that comes next.
    fn jump_here(&mut self, from: usize) {
        let here = self.program.steps.len();
        if let Step::Jump(target) | Step::Fork { otherwise: target, .. } =
            &mut self.program.steps[from]
        {
            *target = here;
        }
    }

    fn memo(&mut self) -> usize {
        self.program.memos += 1;
        self.program.memos - 1
    }

    fn push(&mut self, step: Step) -> usize {
        self.program.steps.push(step);
        self.program.steps.len() - 1
    }
}
