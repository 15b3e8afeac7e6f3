%option noyywrap
digit   [0-9]
%%
"let"                   return LET;
[a-z]+                  { yylval.name = strdup(yytext); return NAME; }
{digit}+("."{digit}+)?  return NUMBER;
[+=]                    return yytext[0];
[ \t\n]+                /* nothing */
.                       return ERROR;
