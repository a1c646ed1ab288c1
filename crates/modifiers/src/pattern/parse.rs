//! Reads a pattern into a [`Tree`].

use histx_parser::{Switch, Syntax};

use super::{
    class::Class,
    error::{DEEPEST, Problem},
    program::MOST_GROUPS,
    symbols::{Origin, Symbol, Symbols, symbols},
    tree::{Node, Tree},
    unit::Unit,
};
use crate::case::Case;

pub(super) fn parse(text: &[u8], syntax: Syntax, origin: Origin) -> Result<Tree, Problem> {
    let mut tree = Tree { anchored_start: true, anchored_end: true, ..Tree::default() };
    let mut text = text;
    if origin == Origin::Substitution {
        let mut anchor = |mark: &[u8]| text.strip_prefix(mark).map(|rest| text = rest).is_some();
        (tree.anchored_start, tree.anchored_end) = (anchor(b"#"), anchor(b"%"));
    }
    let symbols = symbols(text, origin)?;
    let mut parser = Parser {
        rest: Symbols(&symbols),
        syntax,
        origin,
        tree,
        flags: Flags::default(),
        depth: 0,
        open_groups: 0,
    };
    let mut branches = parser.branches()?;
    if !parser.rest.0.is_empty() {
        return Err(Problem::StrayParenthesis);
    }
    let nodes = if branches.len() == 1 {
        branches.remove(0)
    } else {
        vec![Node::Group { branches, capture: None }]
    };
    Ok(Tree { nodes, ..parser.tree })
}

/// What `(#...)` has set. It lasts to the end of the enclosing group.
#[derive(Clone, Copy, Default)]
struct Flags {
    lower_matches_upper: bool,
    upper_matches_lower: bool,
    captures: bool,
}

struct Parser<'a> {
    rest: Symbols<'a>,
    syntax: Syntax,
    origin: Origin,
    tree: Tree,
    flags: Flags,
    depth: usize,
    open_groups: usize,
}

impl Parser<'_> {
    /// `a|b`
    fn branches(&mut self) -> Result<Vec<Vec<Node>>, Problem> {
        let mut branches = vec![self.branch()?];
        while self.rest.take("|") {
            branches.push(self.branch()?);
        }
        Ok(branches)
    }

    /// `a~b~c`
    fn branch(&mut self) -> Result<Vec<Node>, Problem> {
        let (wanted, mut unwanted) = (self.sequence()?, Vec::new());
        while self.at_exclusion() && self.rest.take("~") {
            unwanted.push(self.sequence()?);
        }
        Ok(if unwanted.is_empty() { wanted } else { vec![Node::Except { wanted, unwanted }] })
    }

    fn sequence(&mut self) -> Result<Vec<Node>, Problem> {
        let mut nodes = Vec::new();
        while !self.rest.0.is_empty() && !self.at_branch_end() && !self.at_exclusion() {
            if self.is_extended() && self.rest.take("^") {
                let unwanted = vec![self.deeper(Self::sequence)?];
                nodes.push(Node::Except { wanted: vec![Node::Star], unwanted });
            } else if self.is_extended() && !self.rest.at("(#c") && self.rest.take("(#") {
                nodes.extend(self.flags()?);
            } else {
                let atom = self.atom()?;
                nodes.push(self.repeated(atom)?);
            }
        }
        Ok(nodes)
    }

    fn atom(&mut self) -> Result<Node, Problem> {
        if self.is_extended() && (self.rest.at("#") || self.rest.at("(#c")) {
            return Err(Problem::NothingToRepeat);
        }
        let symbol = self.rest.next().ok_or(Problem::NothingToRepeat)?;
        Ok(match symbol {
            Symbol::Bare(kind @ (b'?' | b'*' | b'+' | b'@' | b'!'))
                if self.has_ksh_groups() && self.rest.take("(") =>
            {
                self.ksh_group(kind)?
            }
            Symbol::Bare(b'?') => Node::Any,
            Symbol::Bare(b'*') => Node::Star,
            Symbol::Bare(b'[') => match self.attempt(Self::class) {
                Some(class) => Node::Class(class),
                None if self.is_zsh() => return Err(Problem::Unclosed('[')),
                None => self.plain(symbol),
            },
            Symbol::Bare(b'(') if self.is_zsh() => self.group()?,
            Symbol::Bare(b'<') if self.is_zsh() => {
                self.attempt(Self::number_range).unwrap_or(Node::Unit(symbol.unit()))
            }
            _ => self.plain(symbol),
        })
    }

    fn plain(&self, symbol: Symbol) -> Node {
        let Unit::Character(character) = symbol.unit() else { return Node::Unit(symbol.unit()) };
        let others = [
            (self.flags.lower_matches_upper, Case::Upper),
            (self.flags.upper_matches_lower, Case::Lower),
        ];
        let other = others
            .iter()
            .filter(|(on, _)| *on)
            .map(|(_, case)| case.of(character))
            .find(|&other| other != character);
        let only = |character| (Unit::Character(character), Unit::Character(character));
        other.map_or(Node::Unit(symbol.unit()), |other| {
            Node::Class(Class { ranges: vec![only(character), only(other)], ..Class::default() })
        })
    }

    fn group(&mut self) -> Result<Node, Problem> {
        let capture =
            (self.flags.captures && self.tree.groups < MOST_GROUPS).then_some(self.tree.groups);
        self.tree.groups += usize::from(capture.is_some());
        let outside = self.flags;
        self.open_groups += 1;
        let branches = self.deeper(Self::branches)?;
        self.open_groups -= 1;
        self.flags = outside;
        if self.rest.take(")") {
            Ok(Node::Group { branches, capture })
        } else {
            Err(Problem::Unclosed('('))
        }
    }

    /// ksh's `?(a|b)`, `*(...)`, `+(...)`, `@(...)` and `!(...)`.
    fn ksh_group(&mut self, kind: u8) -> Result<Node, Problem> {
        let group = self.group()?;
        let (least, most) = match kind {
            b'!' => {
                return Ok(Node::Except { wanted: vec![Node::Star], unwanted: vec![vec![group]] });
            }
            b'?' => (0, Some(1)),
            b'*' => (0, None),
            b'+' => (1, None),
            _ => return Ok(group),
        };
        Ok(Node::Repeat { node: Box::new(group), least, most })
    }

    fn repeated(&mut self, node: Node) -> Result<Node, Problem> {
        let (least, most) = match () {
            () if !self.is_extended() => return Ok(node),
            () if self.rest.take("##") => (1, None),
            () if self.rest.take("#") => (0, None),
            () if self.rest.take("(#c") => self.count().ok_or(Problem::BadCount)?,
            () => return Ok(node),
        };
        if matches!(node, Node::Star) {
            return Err(Problem::NothingToRepeat);
        }
        Ok(Node::Repeat { node: Box::new(node), least, most })
    }

    /// `2,3)`
    fn count(&mut self) -> Option<(usize, Option<usize>)> {
        let size = |number: u64| usize::try_from(number).unwrap_or(usize::MAX);
        let least = self.rest.number().map(size);
        let most = if self.rest.take(",") { self.rest.number().map(size) } else { Some(least?) };
        self.rest.take(")").then_some((least.unwrap_or(0), most))
    }

    /// `ib)`, or the assertions `s)` and `e)`.
    fn flags(&mut self) -> Result<Option<Node>, Problem> {
        if let Some((_, assertion)) = [("s)", Node::Start), ("e)", Node::End)]
            .into_iter()
            .find(|(text, _)| self.rest.take(text))
        {
            return Ok(Some(assertion));
        }
        loop {
            match self.rest.next().ok_or(Problem::Unclosed('('))? {
                Symbol::Bare(b')') => return Ok(None),
                Symbol::Bare(flag @ (b'i' | b'l' | b'I')) => {
                    (self.flags.lower_matches_upper, self.flags.upper_matches_lower) =
                        (flag != b'I', flag == b'i');
                }
                Symbol::Bare(flag @ (b'b' | b'B')) => self.flags.captures = flag == b'b',
                Symbol::Bare(flag @ (b'm' | b'M')) => self.tree.names_whole = flag == b'm',
                Symbol::Bare(b'u') => {}
                _ => return Err(Problem::UnknownFlag),
            }
        }
    }

    /// `^a-z[:digit:]]`
    fn class(&mut self) -> Option<Class> {
        let mut class =
            Class { negated: self.rest.take("^") || self.rest.take("!"), ..Class::default() };
        loop {
            match self.attempt(Self::class_name) {
                Some(name) => class.named.push(Class::test_named(&name)),
                None => {
                    let low = self.rest.next()?.unit();
                    let high = if !self.rest.at("-]") && self.rest.take("-") {
                        self.rest.next()?.unit()
                    } else {
                        low
                    };
                    class.ranges.push((low, high));
                }
            }
            if self.rest.take("]") {
                return Some(class);
            }
        }
    }

    fn class_name(&mut self) -> Option<String> {
        let name = self
            .rest
            .take("[:")
            .then(|| self.rest.take_while(|byte| byte.is_ascii_alphabetic()))?;
        self.rest.take(":]").then_some(name)
    }

    /// `1-50>`
    fn number_range(&mut self) -> Option<Node> {
        let low = self.rest.number().unwrap_or(0);
        let high = self.rest.take("-").then(|| self.rest.number().unwrap_or(u64::MAX))?;
        self.rest.take(">").then_some(Node::Number { low, high })
    }

    fn is_zsh(&self) -> bool {
        self.syntax.has(Switch::ExtendedGlob)
    }

    fn has_ksh_groups(&self) -> bool {
        self.syntax.is_on(Switch::ExtGlob) || self.syntax.is_on(Switch::KshGlob)
    }

    fn is_extended(&self) -> bool {
        self.syntax.is_on(Switch::ExtendedGlob)
    }

    fn at_branch_end(&self) -> bool {
        let operators = self.open_groups > 0 || (self.is_zsh() && self.origin == Origin::Argument);
        operators && (self.rest.at("|") || self.rest.at(")"))
    }

    /// A `~` with nothing after it is plain.
    fn at_exclusion(&self) -> bool {
        self.is_extended()
            && self.rest.at("~")
            && self.rest.0.len() > 1
            && !["~|", "~)", "~~"].iter().any(|text| self.rest.at(text))
    }

    fn deeper<T>(&mut self, read: fn(&mut Self) -> Result<T, Problem>) -> Result<T, Problem> {
        if self.depth == DEEPEST {
            return Err(Problem::TooDeep);
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Goes back to where it was if `read` fails.
    fn attempt<T>(&mut self, read: fn(&mut Self) -> Option<T>) -> Option<T> {
        let before = self.rest;
        read(self).or_else(|| {
            self.rest = before;
            None
        })
    }
}
