// The grammar of jertl.
//
// Every decision needs one token of lookahead, so parsing takes linear time and shares no state between threads.
// That is possible because the tokens come from lexer.cpp, which knows where a word such as `rule` or `not` is a
// keyword and where it is a name. The builder reads labels only, so the parser keeps no lists of children.
grammar Jertl;

// TOUCHING_OPEN is the `<<` of `x<<p>>`. ROW is a whole line of a table, whose cells lang/tables reads.
tokens { TOUCHING_OPEN, NAME, NUMBER, STRING, ROW, INVALID }

// Files are parsed one declaration at a time.

declaration
    : ( 'module' NAME
      | 'import' STRING
      | 'ruleset' NAME
      | 'matcher' NAME ':' pattern=structure
      | 'transform' NAME ':' pattern=structure '-->' result=structure
      | 'table' NAME policy=NAME? ':' inputs+=column (',' inputs+=column)* '-->' outputs+=column (',' outputs+=column)*
        ('from' sheet=STRING | rows+=ROW*)
      | 'const' NAME ':' result=structure
      | 'collate' NAME parameters=array? ':' when=conditions
      | 'kind' NAME kindClauses+=kindClause*
      | 'rule' NAME parameters=array? ruleClauses+=ruleClause* ':'? when=conditions '-->' then=conclusions
      | 'test' NAME ':' then=conclusions '-->' when=conditions
      ) EOF
    ;

column : steps+=(NAME | STRING) ('.' steps+=(NAME | STRING))* ;

kindClause
    : 'key' fields+=STRING (',' fields+=STRING)*
    | 'keep' extreme=('min' | 'max') fields+=STRING
    | '~' pattern=structure
    ;

ruleClause
    : 'priority' number=NUMBER
    | 'once'
    | 'by' order=embedded
    ;

// The texts of one-shot operations and queries.

loneStructure  : pattern=structure EOF ;
loneTransform  : pattern=structure '-->' result=structure EOF ;
loneConditions : when=conditions EOF ;
loneRule       : when=conditions '-->' then=conclusions EOF ;

// Conditions and conclusions

conditions  : (items+=condition ','?)* ;
conclusions : (items+=conclusion ','?)* ;

condition
    : subject=target verb=('~' | ':=') value=structure
    | guard=embedded
    | verb=('not' | 'exists') inner=condition
    | branches+=group ('or' branches+=group)*
    ;

group : '(' inner=conditions ')' ;

conclusion
    : subject=target verb=(':=' | ':+' | ':-') value=structure
    | 'O=O=O' ruleset=NAME arguments=array
    ;

target
    : NAME (at='@' kind=NAME?)?
    | (NUMBER | STRING | 'null' | 'true' | 'false') at='@' kind=NAME?
    ;

// Structures: patterns and templates. The checker knows which one it has.

structure : first=choice ('|' others+=choice)* ;

choice
    : NUMBER | STRING | 'null' | 'true' | 'false'
    | NAME (TOUCHING_OPEN filter=expression '>>')?
    | list=array
    | record=object
    | guard=embedded
    ;

array    : '[' (items+=element (',' items+=element)*)? ']' ;
object   : '{' (items+=entry (',' items+=entry)*)? '}' ;
element  : '*'? value=structure ;
entry    : (STRING ':' | '**') value=structure ;
embedded : '<<' inner=expression '>>' ;

// Expressions. They take in the patterns that stand between `<<` and `>>`: those of `x<<p>>` and of inline functions.
// A run of operators is parsed flat, however long it is, and precedence.cpp gives it its shape.

expression
    : 'if' test=expression 'then' then=expression 'else' otherwise=expression
    | operands+=operand
      ( operators+=( '|' | 'or' | 'and' | '==' | '!=' | '<' | '<=' | '>' | '>=' | 'in' | 'not in' | '??'
                   | '+' | '-' | '*' | '/' | '%' | '^' )
        operands+=operand )*
    ;

operand : prefixes+=('not' | '-')* value=primary suffixes+=suffix* ;
suffix  : '.' field=NAME | '[' index=expression ']' ;

primary
    : NUMBER | STRING | 'null' | 'true' | 'false' | '@'
    | NAME (TOUCHING_OPEN filter=expression '>>' | call='(' (arguments+=argument (',' arguments+=argument)*)? ')')?
    | '[' (elements+=computedElement (',' elements+=computedElement)*)? ']'
    | '{' (entries+=computedEntry (',' entries+=computedEntry)*)? '}'
    | '(' inner=expression ')'
    | '<<' inner=expression '>>'
    | 'collect' '(' when=conditions '-->' inner=expression ')'
    ;

argument        : value=expression ('-->' result=expression)? ;
computedElement : '*'? value=expression ;
computedEntry   : (STRING ':' | '**') value=expression ;

// The fixed tokens, numbered as TokenKind in token.hpp is.

COMMA: ',';  OPEN_BRACE: '{';  CLOSE_BRACE: '}';  OPEN_BRACKET: '[';  CLOSE_BRACKET: ']';
ASSIGN: ':=';  ADD: ':+';  REMOVE: ':-';  COLON: ':';  TILDE: '~';  OPEN_ANGLES: '<<';  CLOSE_ANGLES: '>>';
ARROW: '-->';  OPEN_PAREN: '(';  CLOSE_PAREN: ')';  AT: '@';  DOT: '.';  BAR: '|';  STARS: '**';
STAR: '*';  PLUS: '+';  MINUS: '-';  SLASH: '/';  PERCENT: '%';  CARET: '^';  COALESCE: '??';
EQUAL: '==';  NOT_EQUAL: '!=';  LESS_EQUAL: '<=';  LESS: '<';  GREATER_EQUAL: '>=';  GREATER: '>';
NOT_IN: 'not in';  CALL: 'O=O=O';

NULL_WORD: 'null';  TRUE_WORD: 'true';  FALSE_WORD: 'false';
AND: 'and';  OR: 'or';  NOT: 'not';  IN: 'in';  IF: 'if';  THEN: 'then';  ELSE: 'else';
COLLECT: 'collect';  EXISTS: 'exists';  CHAIN: 'chain';
PRIORITY: 'priority';  ONCE: 'once';  BY: 'by';  KEY: 'key';  KEEP: 'keep';  MIN: 'min';  MAX: 'max';  FROM: 'from';
MODULE: 'module';  IMPORT: 'import';  MATCHER: 'matcher';  TRANSFORM: 'transform';  TABLE: 'table';
COLLATE: 'collate';  CONST: 'const';  KIND: 'kind';  RULESET: 'ruleset';  RULE: 'rule';  TEST: 'test';
