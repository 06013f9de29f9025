// Perfect Connect Four for C#. Add this file to a project, and put the shared library (libc4.so, c4.dll
// or libc4.dylib) where the program finds it. It needs no unsafe code.
//
// Values are for the side to move, and columns and rows count from 0 at the bottom left. Every failure
// of the library is a C4Exception.
using System;
using System.Runtime.InteropServices;
using System.Text;

namespace C4
{
    /// <summary>The owner of a cell, or the winner of a game.</summary>
    public enum Player : byte
    {
        /// <summary>A free cell, or no winner.</summary>
        Nobody,
        /// <summary>The side that drops the first stone.</summary>
        First,
        /// <summary>The other side.</summary>
        Second,
    }

    /// <summary>How a move compares with the best one.</summary>
    public enum Verdict : byte
    {
        /// <summary>No move scores more.</summary>
        Best,
        /// <summary>The same outcome for a lower score.</summary>
        Slower,
        /// <summary>A worse outcome.</summary>
        Mistake,
    }

    /// <summary>A failure of the library.</summary>
    public sealed class C4Exception : Exception
    {
        internal C4Exception(int status, string message) : base(message) { Status = status; }

        /// <summary>One of the C4_ERROR_ codes of c4.h.</summary>
        public int Status { get; }
    }

    /// <summary>One move of a review. Scores are for the side that made it.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 24)]
    public struct ReviewedMove
    {
        private readonly ulong heldBy;
        private readonly Verdict verdict;
        private readonly sbyte score, bestScore;
        private readonly byte bestColumn, deciding;

        /// <summary>How it compares with the best move.</summary>
        public Verdict Verdict => verdict;
        /// <summary>What it is worth.</summary>
        public int Score => score;
        /// <summary>What the best move is worth.</summary>
        public int BestScore => bestScore;
        /// <summary>A column with the best score.</summary>
        public int BestColumn => bestColumn;
        /// <summary>Whether it is the last mistake of the game.</summary>
        public bool IsDeciding => deciding != 0;
        /// <summary>Whether it is a mistake, and this column would have kept the outcome.</summary>
        public bool IsHeldBy(int column) => column >= 0 && column < 64 && (heldBy >> column & 1) != 0;
    }

    /// <summary>The chances of how a game ends if the library plays both sides. They are not proven.</summary>
    public struct Estimate
    {
        private Estimate(byte[] bytes, int at)
        {
            Win = bytes[at + 1] / 100.0;
            Draw = bytes[at + 2] / 100.0;
            Loss = bytes[at + 3] / 100.0;
        }

        /// <summary>The chance of a win.</summary>
        public double Win { get; }
        /// <summary>The chance of a draw.</summary>
        public double Draw { get; }
        /// <summary>The chance of a loss.</summary>
        public double Loss { get; }

        // Reads a C4Estimate.
        internal static Estimate? At(byte[] bytes, int at) => bytes[at] == 0 ? (Estimate?)null : new Estimate(bytes, at);
    }

    /// <summary>What a time has proven of a position, and what is estimated of the rest.</summary>
    public sealed class Analysis
    {
        // The bytes of a C4Analysis and of a C4Estimates.
        internal readonly byte[] Found = new byte[133], Estimates = new byte[277];

        internal Analysis() { }

        /// <summary>Whether the score of every column is proven.</summary>
        public bool IsProven => Found[0] != 0;
        /// <summary>The column to play.</summary>
        public int Column => Found[1];
        /// <summary>Whether it is proven that no move is better. If not, it is a guess.</summary>
        public bool IsColumnProven => Found[2] != 0;
        /// <summary>The least that the position's score can be.</summary>
        public int Low => (sbyte)Found[3];
        /// <summary>The most that it can be.</summary>
        public int High => (sbyte)Found[4];
        /// <summary>For the side to move; null if the outcome is proven, and under other rules.</summary>
        public Estimate? Estimate => C4.Estimate.At(Estimates, 0);

        /// <summary>The least and the most that a column's score can be; null if it cannot be played.</summary>
        public Tuple<int, int> ColumnBounds(int column) => !IsColumn(column) || (sbyte)Found[5 + column] == Native.Full
            ? null
            : Tuple.Create<int, int>((sbyte)Found[5 + column], (sbyte)Found[69 + column]);

        /// <summary>The estimate for the side that drops in a column.</summary>
        public Estimate? ColumnEstimate(int column) => IsColumn(column) ? C4.Estimate.At(Estimates, 4 + 4 * column) : null;

        /// <summary>With an estimate, the columns that both sides are expected to play; else none.</summary>
        public int[] ExpectedLine()
        {
            var line = new int[Estimates[276]];
            Array.Copy(Estimates, 260, line, 0, line.Length);
            return line;
        }

        private static bool IsColumn(int column) => column >= 0 && column < 64;
    }

    /// <summary>A move that seems to be a mistake. It is not proven one.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Doubt
    {
        private readonly byte number, column, better;
        private readonly float fall;

        /// <summary>Its number in the game, from 1.</summary>
        public int Number => number;
        /// <summary>Its column.</summary>
        public int Column => column;
        /// <summary>The column that seems best.</summary>
        public int Better => better;
        /// <summary>The points that it seems to have cost its side, where a win has 1 and a draw a half.</summary>
        public double Fall => Math.Round(fall, 2);
    }

    /// <summary>The stones on a board, with its rules. It never changes.</summary>
    public sealed class Position
    {
        internal readonly ulong[] State;

        private Position(ulong[] state)
        {
            byte width, height;
            Native.Check(Native.c4_state_size(state, out width, out height));
            State = state;
            Width = width;
            Height = height;
        }

        /// <summary>The number of columns.</summary>
        public int Width { get; }
        /// <summary>The number of rows.</summary>
        public int Height { get; }
        /// <summary>Whether a line is complete or the board is full.</summary>
        public bool IsOver => Result().Item1;
        /// <summary>The side that has won, if any.</summary>
        public Player Winner => Result().Item2;

        /// <summary>The owner of each cell, at [row * Width + column].</summary>
        public Player[] Cells()
        {
            var cells = new Player[Width * Height];
            Native.Check(Native.c4_state_to_grid(State, cells, (UIntPtr)cells.Length));
            return cells;
        }

        /// <summary>The empty board that has a name such as "7x6", "9x7" or "6x5-connect3-misere".</summary>
        public static Position Start(string board = "7x6") => Read("", board);

        /// <summary>The position in a text: moves from 1 such as "4453", a record or a grid.</summary>
        public static Position Read(string text, string board = "7x6")
        {
            var state = new ulong[Native.StateWords];
            var message = new byte[1024];
            int status = Native.c4_state_read(
                Native.Text(board), Native.Text(text), 0, state, message, (UIntPtr)message.Length);
            if (status != 0 && message[0] != 0)
            {
                throw new C4Exception(status, Encoding.UTF8.GetString(message).TrimEnd('\0'));
            }
            Native.Check(status);
            return new Position(state);
        }

        /// <summary>The position that has these cells, each at [row * width + column].</summary>
        public static Position FromCells(Player[] cells, string board = "7x6")
        {
            Position empty = Start(board);
            if (cells.Length != empty.Width * empty.Height)
            {
                throw new ArgumentException($"{board} has {empty.Width * empty.Height} cells", nameof(cells));
            }
            var state = new ulong[Native.StateWords];
            Native.Check(Native.c4_state_from_grid(Native.Text(board), cells, state));
            return new Position(state);
        }

        /// <summary>The position after the side to move drops a stone in a column.</summary>
        public Position Play(int column)
        {
            var state = (ulong[])State.Clone();
            Native.Check(Native.c4_state_play(state, Native.Byte(column)));
            return new Position(state);
        }

        private Tuple<bool, Player> Result()
        {
            byte over;
            Player winner;
            Native.Check(Native.c4_state_result(State, out over, out winner));
            return Tuple.Create(over != 0, winner);
        }
    }

    /// <summary>The built-in perfect player of 7x6. It needs no table, and any thread may call it.</summary>
    public static class Strategy
    {
        /// <summary>
        /// The column to play, and whether it is proven to keep the outcome. It always is, if the strategy
        /// has made all of this side's moves.
        /// </summary>
        public static int ChooseMove(Position position, out bool proven)
        {
            var strategy = new ulong[Native.StrategyWords];
            var memory = new ulong[Native.StrategyMemoryWords];
            byte column, isProven;
            Native.Check(Native.c4_strategy_open_7x6(strategy));
            Native.Check(Native.c4_state_strategy_choose_move(
                strategy, memory, (UIntPtr)memory.Length, position.State, out column, out isProven));
            proven = isProven != 0;
            return column;
        }
    }

    /// <summary>A search, with a table or without. Calls from several threads take turns.</summary>
    public sealed class Solver : IDisposable
    {
        private readonly ulong[] table = new ulong[Native.TableWords];
        // The table's bytes and then the search's, which the garbage collector must not move.
        private readonly Memory memory;
        private readonly IntPtr search;

        /// <summary>A solver with the bytes of a table, such as opening-7x6.c4t. They are copied.</summary>
        public Solver(byte[] table, int searchBytes = 16 << 20) : this(table.Length, searchBytes)
        {
            Marshal.Copy(table, 0, memory.Start, table.Length);
            Native.Check(Native.c4_table_open(memory.Start, (UIntPtr)table.Length, 0, this.table));
        }

        /// <summary>A solver with no table. On a large board, give it a budget.</summary>
        public Solver(string board, int searchBytes = 16 << 20) : this(0, searchBytes)
        {
            Native.Check(Native.c4_table_empty_named(Native.Text(board), table));
        }

        private Solver(int tableBytes, int searchBytes)
        {
            memory = new Memory(nameof(Solver), tableBytes, searchBytes);
            Native.Check(Native.c4_search_new(memory.Start + tableBytes, (UIntPtr)searchBytes, out search));
        }

        /// <summary>Limits each later search to this many nodes; null lifts the limit.</summary>
        public void SetBudget(ulong? nodes) => Ask(() => Native.c4_search_set_budget(search, nodes ?? ulong.MaxValue));

        /// <summary>The exact score: 0 for a draw, and greater the sooner a win comes.</summary>
        public int Score(Position position)
        {
            sbyte score = 0;
            Ask(() => Native.c4_state_search_score(search, table, position.State, out score));
            return score;
        }

        /// <summary>The score of each column for the side that drops there; null if it is full.</summary>
        public int?[] ColumnScores(Position position)
        {
            var scores = new sbyte[position.Width];
            Ask(() => Native.c4_state_search_moves(search, table, position.State, scores, (UIntPtr)scores.Length));
            return Array.ConvertAll(scores, score => score == Native.Full ? (int?)null : score);
        }

        /// <summary>The best column that the budget finds, and whether it is proven best.</summary>
        public int ChooseMove(Position position, out bool proven)
        {
            byte column = 0, isProven = 0;
            Ask(() => Native.c4_state_search_choose_move(search, table, position.State, out column, out isProven));
            proven = isProven != 0;
            return column;
        }

        /// <summary>
        /// The first move of an <see cref="Opponent"/> with this level and seed. The seed should differ from
        /// move to move. Where the budget runs out, scores are guessed.
        /// </summary>
        public int MoveAtLevel(Position position, double level, long seed)
        {
            using (var opponent = new Opponent(level, seed))
            {
                opponent.Think(this, position);
                return opponent.Move(position);
            }
        }

        /// <summary>The columns of a perfect game from here to its end.</summary>
        public int[] BestLine(Position position)
        {
            var columns = new byte[position.Width * position.Height];
            UIntPtr count = UIntPtr.Zero;
            Ask(() => Native.c4_state_search_best_line(
                search, table, position.State, columns, (UIntPtr)columns.Length, out count));
            Array.Resize(ref columns, (int)count);
            return Array.ConvertAll(columns, column => (int)column);
        }

        /// <summary>Judges each move of a game, which starts on the empty board.</summary>
        public ReviewedMove[] Review(params int[] columns)
        {
            var moves = new ReviewedMove[columns.Length];
            byte[] bytes = Array.ConvertAll(columns, Native.Byte);
            if (moves.Length > 0)
            {
                Ask(() => Native.c4_search_review(search, table, bytes, (UIntPtr)bytes.Length, moves));
            }
            return moves;
        }

        /// <summary>What the time and the budget prove of each column, and estimates of the rest.</summary>
        public Analysis Analyse(Position position, TimeSpan time)
        {
            var analysis = new Analysis();
            Within(time, Native.AllColumns, limits => Native.c4_state_search_estimate(
                search, table, position.State, ref limits, analysis.Found, analysis.Estimates));
            return analysis;
        }

        /// <summary>The moves that seem to be mistakes, the costliest first, in a game too hard to review.</summary>
        public Doubt[] Doubtful(TimeSpan time, params int[] columns)
        {
            var doubts = new Doubt[columns.Length];
            byte[] bytes = Array.ConvertAll(columns, Native.Byte);
            UIntPtr count = UIntPtr.Zero;
            if (doubts.Length > 0)
            {
                Within(time, 0, limits => Native.c4_search_doubtful(
                    search, table, bytes, (UIntPtr)bytes.Length, ref limits, doubts, out count));
            }
            Array.Resize(ref doubts, (int)count);
            return doubts;
        }

        /// <summary>Frees the memory, once a call that is under way has ended.</summary>
        public void Dispose() => memory.Free();

        private void Within(TimeSpan time, uint flags, Func<Native.Limits, int> call)
        {
            using (var tree = new Memory(nameof(Solver), 0, 8 * Native.TreeWords))
            {
                uint milliseconds = (uint)Math.Min(Math.Max(0, time.TotalMilliseconds), uint.MaxValue);
                var limits = new Native.Limits
                {
                    Milliseconds = milliseconds, Flags = flags, Memory = tree.Start, Words = (UIntPtr)Native.TreeWords,
                };
                Ask(() => call(limits));
            }
        }

        // Lends the search and the table to a call.
        internal void Ask(Func<IntPtr, ulong[], int> call) => Ask(() => call(search, table));

        private void Ask(Func<int> call) => memory.Use(() => Native.Check(call()));
    }

    /// <summary>
    /// A player that a game can ship: it thinks for as long as it is let, and always has a legal move. The
    /// same level and seed give the same proven moves in every language.
    /// </summary>
    public sealed class Opponent : IDisposable
    {
        private readonly Memory memory;
        private readonly IntPtr opponent;

        /// <summary>A player whose level goes in tenths from 1, which errs often, to 5.</summary>
        public Opponent(double level, long seed, int bytes = 1 << 20)
        {
            memory = new Memory(nameof(Opponent), 0, bytes);
            Native.Check(Native.c4_opponent_new(memory.Start, (UIntPtr)bytes, (float)level, seed, out opponent));
        }

        private Opponent(long seed, Memory memory, int bytes)
        {
            this.memory = memory;
            Native.Check(Native.c4_opponent_new_tricky(memory.Start, (UIntPtr)bytes, seed, out opponent));
        }

        /// <summary>A player that keeps the outcome, and makes an error of the other side likeliest.</summary>
        public static Opponent Tricky(long seed, int bytes = 1 << 20) =>
            new Opponent(seed, new Memory(nameof(Opponent), 0, bytes), bytes);

        /// <summary>
        /// Thinks until it is done, or the time or the solver's budget runs out, and says whether it is done.
        /// A call with the same position goes on where the last one stopped.
        /// </summary>
        public bool Think(Solver solver, Position position, TimeSpan? time = null)
        {
            // A tick is a tenth of a microsecond. A time that has already passed is none.
            ulong microseconds = time == null ? ulong.MaxValue : (ulong)Math.Max(0, time.Value.Ticks / 10);
            byte done = 0;
            memory.Use(() => solver.Ask((search, table) => Native.c4_state_opponent_think(
                opponent, search, table, position.State, microseconds, out done)));
            return done != 0;
        }

        /// <summary>Its column, by what it has thought, and whether the values that it chose by are proven.</summary>
        public int Move(Position position, out bool proven)
        {
            byte column = 0, isProven = 0;
            memory.Use(() => Native.Check(
                Native.c4_state_opponent_move(opponent, position.State, out column, out isProven)));
            proven = isProven != 0;
            return column;
        }

        /// <summary>Its column, by what it has thought.</summary>
        public int Move(Position position) => Move(position, out _);

        /// <summary>Frees the memory, once a call that is under way has ended.</summary>
        public void Dispose() => memory.Free();
    }

    // Bytes that the garbage collector does not move, for one call at a time.
    internal sealed class Memory : SafeHandle
    {
        private readonly string owner;

        public Memory(string owner, int tableBytes, int bytes) : base(IntPtr.Zero, true)
        {
            if (bytes < 0)
            {
                throw new ArgumentOutOfRangeException(nameof(bytes));
            }
            this.owner = owner;
            SetHandle(Marshal.AllocHGlobal((IntPtr)((long)tableBytes + bytes)));
        }

        public IntPtr Start => handle;
        public override bool IsInvalid => handle == IntPtr.Zero;

        public void Use(Action call)
        {
            lock (this)
            {
                if (IsClosed)
                {
                    throw new ObjectDisposedException(owner);
                }
                call();
            }
        }

        public void Free()
        {
            lock (this)
            {
                Dispose();
            }
        }

        protected override bool ReleaseHandle()
        {
            Marshal.FreeHGlobal(handle);
            return true;
        }
    }

    // The declarations of c4.h. Its opaque structs are arrays of words here, and its bools are bytes.
    internal static class Native
    {
#if (UNITY_IOS || UNITY_TVOS || UNITY_VISIONOS || UNITY_WEBGL) && !UNITY_EDITOR || C4_STATIC
        // There the library is linked into the program.
        private const string Library = "__Internal";
#else
        private const string Library = "c4";
#endif
        private const CallingConvention C = CallingConvention.Cdecl;

        public const int StateWords = 8, TableWords = 16, StrategyWords = 32, StrategyMemoryWords = 4096;
        public const int TreeWords = 1 << 20;
        public const uint AllColumns = 1;
        public const sbyte Full = -128;

        [StructLayout(LayoutKind.Sequential)]
        public struct Limits
        {
            public uint Milliseconds, Flags;
            public IntPtr Memory;
            public UIntPtr Words;
        }

        public static void Check(int status)
        {
            if (status != 0)
            {
                throw new C4Exception(status, Marshal.PtrToStringAnsi(c4_status_text(status)));
            }
        }

        // A cast would wrap 259 around to column 3. No column is 255, so the library refuses it.
        public static byte Byte(int number) => number < 0 || number > byte.MaxValue ? byte.MaxValue : (byte)number;

        public static byte[] Text(string text)
        {
            if (text.IndexOf('\0') >= 0)
            {
                throw new ArgumentException("the text has a nul character, at which C would cut it off");
            }
            return Encoding.UTF8.GetBytes(text + "\0");
        }

        [DllImport(Library, CallingConvention = C)]
        private static extern IntPtr c4_status_text(int status);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_read(
            byte[] board, byte[] text, uint flags, [Out] ulong[] state, [In, Out] byte[] message, UIntPtr len);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_from_grid(byte[] board, Player[] cells, [Out] ulong[] state);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_to_grid(ulong[] state, [Out] Player[] cells, UIntPtr len);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_size(ulong[] state, out byte width, out byte height);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_play([In, Out] ulong[] state, byte column);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_result(ulong[] state, out byte over, out Player winner);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_strategy_open_7x6([Out] ulong[] strategy);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_strategy_choose_move(
            ulong[] strategy, ulong[] memory, UIntPtr words, ulong[] state, out byte column, out byte proven);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_table_open(IntPtr bytes, UIntPtr len, uint flags, [Out] ulong[] table);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_table_empty_named(byte[] board, [Out] ulong[] table);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_search_new(IntPtr memory, UIntPtr len, out IntPtr search);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_search_set_budget(IntPtr search, ulong nodes);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_search_score(IntPtr search, ulong[] table, ulong[] state, out sbyte score);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_search_moves(
            IntPtr search, ulong[] table, ulong[] state, [Out] sbyte[] scores, UIntPtr len);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_search_choose_move(
            IntPtr search, ulong[] table, ulong[] state, out byte column, out byte proven);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_opponent_new_tricky(IntPtr memory, UIntPtr len, long seed, out IntPtr opponent);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_opponent_new(
            IntPtr memory, UIntPtr len, float level, long seed, out IntPtr opponent);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_opponent_think(
            IntPtr opponent, IntPtr search, ulong[] table, ulong[] state, ulong microseconds, out byte done);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_opponent_move(IntPtr opponent, ulong[] state, out byte column, out byte proven);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_search_best_line(
            IntPtr search, ulong[] table, ulong[] state, [Out] byte[] columns, UIntPtr len, out UIntPtr count);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_search_review(
            IntPtr search, ulong[] table, byte[] columns, UIntPtr count, [Out] ReviewedMove[] moves);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_state_search_estimate(
            IntPtr search, ulong[] table, ulong[] state, ref Limits limits, [Out] byte[] analysis, [Out] byte[] estimates);
        [DllImport(Library, CallingConvention = C)]
        public static extern int c4_search_doubtful(
            IntPtr search, ulong[] table, byte[] columns, UIntPtr count, ref Limits limits, [Out] Doubt[] doubts,
            out UIntPtr found);
    }
}
