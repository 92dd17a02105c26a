// The PRISM language for DTMCs and CTMCs. Each level of precedence is a flat list, so that only
// brackets recurse; ExpressionReader gives the lists their grouping.
grammar Prism;

model : item* EOF;
value : expr EOF;

item
  : modelType | constant | formula | label | global | module | copy | initial | rewards | system
  ;

modelType : DTMC | CTMC;
constant  : ('const' type=('int' | 'double' | 'bool' | 'rate' | 'prob')? | type=('rate' | 'prob'))
            NAME ('=' expr)? ';';
formula   : 'formula' NAME '=' expr ';';
label     : 'label' STRING '=' expr ';';
global    : 'global' variable;
variable  : NAME ':' ('[' low=expr '..' high=expr ']' | type=('bool' | 'int')) ('init' first=expr)? ';';
initial   : 'init' expr 'endinit';

module    : 'module' NAME variable* command* 'endmodule';
copy      : 'module' name=NAME '=' base=NAME '[' renaming (',' renaming)* ']' 'endmodule';
renaming  : from=NAME '=' to=NAME;

system      : 'system' STRING? interleaved 'endsystem';
interleaved : parallel ('|' '|' '|' parallel)*;
parallel    : restricted ('|' '|' restricted)*;
restricted  : process ('|' '[' actions ']' '|' process)?;
process     : (NAME | STRING | '(' interleaved ')') relabelling*;
relabelling : '/' '{' actions '}' | '{' NAME '<' '-' NAME (',' NAME '<' '-' NAME)* '}';
actions     : NAME (',' NAME)*;

command    : '[' NAME? ']' expr '->' (update | branch ('+' branch)*) ';';
branch     : (weight=expr | '[' expr ',' expr ']') ':' update;
update     : 'true' | assignment ('&' assignment)*;
assignment : '(' PRIMED '=' expr ')';

rewards : 'rewards' STRING? reward* 'endrewards';
reward  : (action='[' NAME? ']')? guard=expr ':' amount=expr ';';

expr        : implication ('?' implication ':' implication)*;
implication : equivalence ('=>' equivalence)*;
equivalence : disjunction ('<=>' disjunction)*;
disjunction : conjunction ('|' conjunction)*;
conjunction : negation ('&' negation)*;
negation    : '!'* equality;
equality    : relation (('=' | '!=') relation)*;
relation    : sum (('<' | '<=' | '>' | '>=') sum)*;
sum         : product (('+' | '-') product)*;
product     : power (('*' | '/') power)*;
power       : signed ('^' signed)*;
signed      : '-'* atom;
atom
  : literal=(INTEGER | DECIMAL | 'true' | 'false')
  | NAME (call='(' expr (',' expr)* ')')?
  | call='func' '(' NAME (',' expr)+ ')'
  | '(' expr ')'
  ;

DTMC : 'dtmc' | 'probabilistic';
CTMC : 'ctmc' | 'stochastic';

// Words of other kinds of model, kept apart so that those can be refused by name.
NONDETERMINISTIC : 'mdp' | 'nondeterministic' | 'pomdp' | 'observables' | 'observable';
TIMED            : 'pta' | 'popta' | 'clock' | 'invariant';

OPEN    : '(';
CLOSE   : ')';
PRIMED  : NAME ['\u2019];
NAME    : [A-Za-z_] [A-Za-z0-9_]*;
INTEGER : '0' | [1-9] [0-9]*;
DECIMAL : [0-9]* '.'? [0-9]+ ([eE] [+-]? [0-9]+)?;
STRING  : '"' ~["\r\n]* '"';
COMMENT : '//' ~[\r\n]* -> skip;
SPACE   : [ \t\r\n\f\u00A0]+ -> skip;
STRAY   : .;
