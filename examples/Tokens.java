import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;

/** Finds runs among token ids, through JNA. A long stands for size_t, as on any 64-bit system. */
public class Tokens {
    public interface Nclce extends Library {
        int I32 = 7;

        int nclce_find_runs(int[] symbols, long count, int type, Pointer filter, long[] runs, long capacity, long[] runCount);

        String nclce_status_message(int status);
    }

    public static void main(String[] arguments) {
        Nclce nclce = Native.load("nclce", Nclce.class);
        int[] tokens = {7, 8, 7, 8, 1, 5, 5, 5};
        // A text has fewer runs than symbols, and a run is three words.
        long[] runs = new long[3 * tokens.length];
        long[] count = {0};

        int status = nclce.nclce_find_runs(tokens, tokens.length, Nclce.I32, null, runs, tokens.length, count);
        if (status != 0) {
            throw new IllegalStateException(nclce.nclce_status_message(status));
        }
        for (int k = 0; k < 3 * count[0]; k += 3) {
            System.out.printf("start %d, length %d, period %d%n", runs[k], runs[k + 1], runs[k + 2]);
        }
    }
}
