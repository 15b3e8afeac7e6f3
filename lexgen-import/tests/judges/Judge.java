import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.tool.ANTLRMessage;
import org.antlr.v4.tool.DefaultToolListener;
import org.antlr.v4.tool.Grammar;

/**
 * Runs ANTLR's own interpreter of lexers. Each line of input is a request, and gets one line in reply.
 *
 * "grammar PATH" gives "ok" and the name of each type of token, with tabs between them. "file PATH" gives "ok" and four
 * numbers for each token: its type, its channel, and its start and end in bytes. An error has the type 0. A request that
 * fails gives "error" and the cause.
 */
public class Judge {
    static Grammar grammar;

    public static void main(String[] arguments) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), false, "UTF-8");
        for (String line; (line = in.readLine()) != null; ) {
            String[] request = line.split(" ", 2);
            try {
                out.println("ok" + (request[0].equals("grammar") ? load(request[1]) : lex(request[1])));
            } catch (Exception | StackOverflowError error) {
                out.println("error " + error.toString().replaceAll("\\s+", " "));
            }
            out.flush();
        }
    }

    static String load(String path) {
        Tool tool = new Tool(new String[] {"-encoding", "UTF-8", "-lib", new File(path).getAbsoluteFile().getParent()});
        StringBuilder errors = new StringBuilder();
        tool.addListener(new DefaultToolListener(tool) {
            @Override public void error(ANTLRMessage message) { errors.append(message.getErrorType()).append(' '); }
            @Override public void warning(ANTLRMessage message) {}
        });
        grammar = tool.loadGrammar(path);
        if (grammar.implicitLexer != null) grammar = grammar.implicitLexer;
        if (grammar.atn == null) throw new IllegalArgumentException(errors.toString());
        Vocabulary names = grammar.getVocabulary();
        StringBuilder reply = new StringBuilder();
        for (int type = 1; type <= names.getMaxTokenType(); type++) {
            String name = names.getSymbolicName(type);
            reply.append('\t').append(name == null ? names.getLiteralName(type) : name);
        }
        return reply.toString();
    }

    static String lex(String path) throws IOException {
        String text = Files.readString(Path.of(path));
        int[] points = text.codePoints().toArray();
        int[] offsets = new int[points.length + 1];
        for (int index = 0; index < points.length; index++) {
            int point = points[index];
            offsets[index + 1] = offsets[index] + (point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4);
        }
        StringBuilder reply = new StringBuilder();
        LexerInterpreter lexer = grammar.createLexerInterpreter(CharStreams.fromString(text));
        lexer.removeErrorListeners();
        lexer.addErrorListener(new BaseErrorListener() {
            @Override
            public void syntaxError(Recognizer<?, ?> from, Object symbol, int line, int column, String message, RecognitionException cause) {
                reply.append(" 0 0 " + offsets[lexer._tokenStartCharIndex] + " " + offsets[lexer.getCharIndex()]);
            }
        });
        int emptyInARow = 0;
        for (Token token; (token = lexer.nextToken()).getType() != Token.EOF; ) {
            int start = offsets[token.getStartIndex()];
            int end = offsets[token.getStopIndex() + 1];
            emptyInARow = start == end ? emptyInARow + 1 : 0;
            if (emptyInARow > 100) throw new IllegalStateException("empty tokens without end");
            reply.append(" " + token.getType() + " " + token.getChannel() + " " + start + " " + end);
        }
        return reply.toString();
    }
}
