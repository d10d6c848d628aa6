//! An interpreter of wasm's integer instructions, which stops where a secret would show in its time.

use std::collections::HashMap;

use anyhow::{Context, Result, bail};
use walrus::ir::{Instr, InstrSeqId, InstrSeqType};
use walrus::{
    ConstExpr, DataKind, Element, ElementItems, ElementKind, FunctionId, FunctionKind, GlobalId,
    GlobalKind, LocalFunction, LocalId, Module, ValType,
};

use super::memory::Memory;
use super::value::Value;

pub struct Machine<'a> {
    module: &'a Module,
    memory: Memory,
    globals: HashMap<GlobalId, Value>,
    stack: Vec<Value>,
}

struct Frame<'a> {
    function: &'a LocalFunction,
    locals: HashMap<LocalId, Value>,
}

/// The block that a branch names. A return is a branch to the function's outermost.
type Branch = Option<InstrSeqId>;

impl<'a> Machine<'a> {
    pub fn new(module: &'a Module) -> Result<Self> {
        let (mut memory, mut globals) = (Memory::default(), HashMap::new());
        memory.grow(module.memories.get(module.get_memory_id()?).initial.try_into()?);
        for data in module.data.iter() {
            let DataKind::Active { offset, .. } = &data.kind else { continue };
            let start = address(offset)?;
            memory.0.splice(start..start + data.value.len(), data.value.iter().copied().map(Some));
        }
        for global in module.globals.iter() {
            let GlobalKind::Local(value) = &global.kind else { bail!("a global is imported") };
            globals.insert(global.id(), constant(value)?);
        }
        Ok(Self { module, memory, globals, stack: Vec::new() })
    }

    /// Calls a function of one argument.
    pub fn run_on_secret(mut self, function: FunctionId) -> Result<()> {
        self.stack.push(Value::Secret);
        self.call(function)
    }

    fn call(&mut self, id: FunctionId) -> Result<()> {
        let called = self.module.funcs.get(id);
        let FunctionKind::Local(function) = &called.kind else { bail!("a function is imported") };
        let arguments = self.stack.drain(self.stack.len() - function.args.len()..);
        let locals = function.args.iter().copied().zip(arguments).collect();
        let outcome = self.run_block(&mut Frame { function, locals }, function.entry_block());
        outcome.map(drop).with_context(|| format!("in {}", called.name.as_deref().unwrap_or("?")))
    }

    /// Gives any branch that leads further out.
    fn run_block(&mut self, frame: &mut Frame<'_>, block: InstrSeqId) -> Result<Branch> {
        let height = self.stack.len();
        let branch = self.run(frame, block)?;
        if branch != Some(block) {
            return Ok(branch);
        }
        let results = match frame.function.block(block).ty {
            InstrSeqType::Simple(result) => result.iter().len(),
            InstrSeqType::MultiValue(signature) => self.module.types.results(signature).len(),
        };
        self.stack.drain(height..self.stack.len() - results);
        Ok(None)
    }

    fn run_loop(&mut self, frame: &mut Frame<'_>, body: InstrSeqId) -> Result<Branch> {
        let height = self.stack.len();
        loop {
            match self.run(frame, body)? {
                Some(target) if target == body => self.stack.truncate(height),
                branch => return Ok(branch),
            }
        }
    }

    fn run(&mut self, frame: &mut Frame<'_>, block: InstrSeqId) -> Result<Branch> {
        for (instruction, _) in &frame.function.block(block).instrs {
            let branch = match instruction {
                Instr::Block(block) => self.run_block(frame, block.seq)?,
                Instr::Loop(body) => self.run_loop(frame, body.seq)?,
                Instr::IfElse(arms) => {
                    let holds = self.pop_public("a branch")? != 0;
                    self.run_block(frame, if holds { arms.consequent } else { arms.alternative })?
                }
                Instr::Br(to) => Some(to.block),
                Instr::BrIf(to) => (self.pop_public("a branch")? != 0).then_some(to.block),
                Instr::BrTable(to) => {
                    Some(*to.blocks.get(self.pop_public("a branch")?).unwrap_or(&to.default))
                }
                Instr::Return(_) => Some(frame.function.entry_block()),
                _ => self.compute(frame, instruction).map(|()| None)?,
            };
            if branch.is_some() {
                return Ok(branch);
            }
        }
        Ok(None)
    }

    /// Carries out an instruction after which the next one runs.
    fn compute(&mut self, frame: &mut Frame<'_>, instruction: &Instr) -> Result<()> {
        let result = match instruction {
            Instr::Const(constant) => Value::constant(constant.value)?,
            Instr::Unop(unary) => self.pop().unary(unary.op)?,
            Instr::Binop(binary) => {
                let right = self.pop();
                self.pop().binary(binary.op, right)?
            }
            Instr::Select(_) => {
                let (condition, second, first) =
                    (self.pop_public("a select")?, self.pop(), self.pop());
                if condition == 0 { second } else { first }
            }
            Instr::LocalGet(get) => frame.locals.get(&get.local).copied().unwrap_or_else(|| {
                let is_wide = self.module.locals.get(get.local).ty() == ValType::I64;
                Value::new(0, if is_wide { 64 } else { 32 })
            }),
            Instr::LocalTee(tee) => *frame.locals.entry(tee.local).insert_entry(self.pop()).get(),
            Instr::GlobalGet(get) => self.globals[&get.global],
            Instr::Load(load) => {
                let address = self.pop_public("an address")? + usize::try_from(load.arg.offset)?;
                self.memory.load(address, load.kind)?
            }
            Instr::MemorySize(_) => self.memory.pages(),
            Instr::MemoryGrow(_) => {
                let (before, more) = (self.memory.pages(), self.pop_public("a length")?);
                self.memory.grow(more);
                before
            }
            _ => return self.perform(frame, instruction),
        };
        self.stack.push(result);
        Ok(())
    }

    /// Carries out an instruction that has no result of its own.
    fn perform(&mut self, frame: &mut Frame<'_>, instruction: &Instr) -> Result<()> {
        match instruction {
            Instr::Call(call) => self.call(call.func)?,
            Instr::CallIndirect(_) => {
                let index = self.pop_public("a call")?;
                self.call(self.table_entry(index)?)?;
            }
            Instr::Drop(_) => _ = self.pop(),
            Instr::LocalSet(set) => _ = frame.locals.insert(set.local, self.pop()),
            Instr::GlobalSet(set) => {
                let value = self.pop();
                self.globals.insert(set.global, value);
            }
            Instr::Store(store) => {
                let (value, base) = (self.pop(), self.pop_public("an address")?);
                let address = base + usize::try_from(store.arg.offset)?;
                self.memory.store(address, store.kind.width() as usize, value);
            }
            Instr::MemoryCopy(_) => {
                let (length, from) = (self.pop_public("a length")?, self.pop_public("an address")?);
                let to = self.pop_public("an address")?;
                self.memory.0.copy_within(from..from + length, to);
            }
            Instr::MemoryFill(_) => {
                let (length, [byte, ..]) = (self.pop_public("a length")?, self.pop().to_bytes());
                let to = self.pop_public("an address")?;
                self.memory.0[to..to + length].fill(byte);
            }
            Instr::Unreachable(_) => bail!("it trapped"),
            other => bail!("{other:?} is not implemented"),
        }
        Ok(())
    }

    /// The linker fills the table from one list.
    fn table_entry(&self, index: usize) -> Result<FunctionId> {
        let Some(Element {
            kind: ElementKind::Active { offset, .. },
            items: ElementItems::Functions(functions),
            ..
        }) = self.module.elements.iter().next()
        else {
            bail!("the table has no functions")
        };
        Ok(functions[index - address(offset)?])
    }

    fn pop(&mut self) -> Value {
        self.stack.pop().expect("walrus has validated the module")
    }

    fn pop_public(&mut self, use_: &'static str) -> Result<usize> {
        Ok(self.pop().reveal(use_)?.try_into()?)
    }
}

fn address(expression: &ConstExpr) -> Result<usize> {
    Ok(constant(expression)?.reveal("an address")?.try_into()?)
}

fn constant(expression: &ConstExpr) -> Result<Value> {
    let ConstExpr::Value(value) = expression else { bail!("{expression:?} is not a number") };
    Value::constant(*value)
}
