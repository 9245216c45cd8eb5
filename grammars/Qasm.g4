// The part of OpenQASM 3 that describes a fixed circuit, with OpenQASM 2's registers and measurement.
// The reader takes one statement at a time, so that a long program never has a whole parse tree.
// After a change, run grammars/generate.
grammar Qasm;

statement
    : 'OPENQASM' number=(INTEGER | REAL) ';'                                            # version
    | 'include' STRING ';'                                                              # include
    | PRAGMA                                                                            # pragma
    | kind=('qubit' | 'bit') width? NAME ('=' 'measure' operand)? ';'                   # declaration
    | kind=('qreg' | 'creg') NAME width? ';'                                            # oldDeclaration
    | 'const' type NAME '=' sum ';'                                                     # constant
    | 'input' type NAME ';'                                                             # input
    | 'gate' NAME ('(' parameters=names? ')')? qubits=names '{' statement* '}'          # definition
    | 'for' type? NAME 'in' (set | '[' range ']') body                                  # loop
    | 'box' ('[' duration ']')? '{' statement* '}'                                      # box
    | 'reset' operand ';'                                                               # reset
    | 'barrier' operands? ';'                                                           # barrier
    | 'delay' '[' duration ']' operands? ';'                                            # delay
    | 'measure' qubit=operand ('->' bit=operand)? ';'                                   # arrowMeasurement
    | bit=operand '=' name=('measure' | NAME) qubit=operand ';'                         # measurement
    | NAME ('(' sums? ')')? operands? ';'                                               # call
    ;

body     : '{' statement* '}' | statement ;
type     : kind=('int' | 'uint' | 'float') width? ;
width    : '[' sum ']' ;
duration : (INTEGER | REAL) NAME ;
names    : NAME (',' NAME)* ;
operands : operand (',' operand)* ','? ;
operand  : PHYSICAL_QUBIT | NAME ('[' (set | range) ']')? ;
set      : '{' sums '}' ;
range    : sum (':' sum (':' sum)?)? ;

sums     : sum (',' sum)* ;
sum      : product (('+' | '-') product)* ;
product  : factor (('*' | '/' | '%') factor)* ;
factor   : '-' factor | atom (power=('**' | '^') factor)? ;
atom     : INTEGER | REAL | NAME ('(' sum ')')? | '(' sum ')' ;

// Words of the full language that no rule takes, so that each is refused by name.
UNSUPPORTED
    : 'if' | 'else' | 'while' | 'switch' | 'break' | 'continue' | 'end' | 'return' | 'def' | 'extern' | 'opaque' | 'let'
    | 'output' | 'bool' | 'angle' | 'complex' | 'array' | 'duration' | 'stretch' | 'durationof'
    | 'cal' | 'defcal' | 'defcalgrammar' | 'ctrl' | 'negctrl' | 'inv' | 'pow' | '@'
    ;

PRAGMA         : '#'? 'pragma' [ \t] ~[\r\n]* ;
NAME           : [\p{L}_] [\p{L}_0-9]* ;
PHYSICAL_QUBIT : '$' [0-9]+ ;
INTEGER        : DIGITS ;
REAL           : (DIGITS '.' DIGITS? | '.' DIGITS) EXPONENT? | DIGITS EXPONENT ;
STRING         : '"' ~["\r\n]* '"' | '\'' ~['\r\n]* '\'' ;
SPACE          : [ \t\r\n]+ -> skip ;
LINE_COMMENT   : '//' ~[\r\n]* -> skip ;
BLOCK_COMMENT  : '/*' .*? '*/' -> skip ;

// Without these two the lexer would report errors itself, and less well.
OPEN_COMMENT   : '/*' ;
STRAY          : . ;

fragment DIGITS   : [0-9]+ ('_' [0-9]+)* ;
fragment EXPONENT : [eE] [+-]? DIGITS ;
