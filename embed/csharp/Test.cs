// Tries C4.cs on the shared library, with the values that the other languages are tested on.
// usage: mono Test.exe OPENING_TABLE OPPONENT_CSV
using System;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Threading.Tasks;
using C4;

internal static class Test
{
    private static int checks;

    private static void Equal(object found, object expected)
    {
        checks++;
        if (!Equals(found, expected))
        {
            throw new InvalidOperationException($"expected {expected}, but found {found}");
        }
    }

    private static void Fails<T>(Action call, string words) where T : Exception
    {
        try
        {
            call();
        }
        catch (T error)
        {
            Equal(error.Message.Contains(words) ? words : error.Message, words);
            return;
        }
        throw new InvalidOperationException($"nothing failed with \"{words}\"");
    }

    private static void Positions()
    {
        Position position = Position.Start().Play(3).Play(3).Play(4).Play(2);
        Equal(position.Cells().SequenceEqual(Position.Read("1. d1 d2 2. e1 c1").Cells()), true);
        Equal(position.Cells()[1 * position.Width + 3], Player.Second);
        Equal(Position.FromCells(position.Cells()).Cells().SequenceEqual(position.Cells()), true);
        Equal(position.IsOver, false);
        Equal(Position.Read("1212121").Winner, Player.First);
        Equal(Position.Read("12121", "5x4-connect3-misere").Winner, Player.Second);
        Equal(Position.Start("5x4").Height, 4);

        Fails<C4Exception>(() => position.Play(259), "column");
        Fails<C4Exception>(() => Position.Read("448"), "move 3");
        Fails<C4Exception>(() => Position.Start("12x10"), "too large");
        Fails<ArgumentException>(() => Position.Read("44\053"), "nul");
        Fails<ArgumentException>(() => Position.FromCells(new Player[41]), "42 cells");
    }

    private static void Answers(Solver solver)
    {
        bool proven;
        Equal(string.Join(" ", solver.ColumnScores(Position.Start())), "-2 -1 0 1 0 -1 -2");
        Equal(solver.ColumnScores(Position.Read("444444"))[3], null);
        Equal(solver.ChooseMove(Position.Read("226744515337"), out proven), 3);
        Equal(proven, true);
        Equal(solver.BestLine(Position.Start()).Length, 41);
        Parallel.For(0, 4, _ => solver.Score(Position.Read("2267445153374")));
        Equal(solver.Score(Position.Read("2267445153374")), -7);

        // Level 5 picks any of three columns here.
        Position won = Position.Read("44444156666");
        for (int seed = 0; seed < 4; seed++)
        {
            using (var tricky = Opponent.Tricky(seed))
            {
                Equal(Enumerable.Range(0, 100000).Any(_ => tricky.Think(solver, won, TimeSpan.FromMilliseconds(1))), true);
                Equal(tricky.Move(won), 1);
            }
        }
        Fails<C4Exception>(() => Opponent.Tricky(0, 4096), "short buffer");

        ReviewedMove[] review = solver.Review(3, 3, 4, 2);
        Equal(string.Join(" ", review.Select(move => move.Verdict)), "Best Best Mistake Best");
        ReviewedMove mistake = review.Single(move => move.IsDeciding);
        Equal($"{mistake.Score} {mistake.BestScore} {mistake.BestColumn}", "-2 1 3");
        Equal(Enumerable.Range(-1, 100).Single(mistake.IsHeldBy), 3);
        Equal(solver.Review().Length, 0);
        Fails<C4Exception>(() => solver.Score(Position.Start("5x4")), "size and rules");
        Equal(Strategy.ChooseMove(Position.Start(), out proven), 3);
        Equal(proven, true);
    }

    // Plays a row of tests/opponent.csv, which has the board, the start, the level, the seed and the moves.
    private static void Play(Solver solver, string[] row)
    {
        Position position = Position.Read(row[1], row[0]);
        double level = double.Parse(row[2], CultureInfo.InvariantCulture);
        long seed = long.Parse(row[3]);
        Equal(solver.MoveAtLevel(position, (float)level, seed), row[4][0] - 'a');
        using (var opponent = new Opponent(level, seed))
        {
            foreach (char letter in row[4])
            {
                bool proven;
                Equal(opponent.Think(solver, position), true);
                GC.Collect();
                Equal(opponent.Move(position, out proven), letter - 'a');
                Equal(proven, true);
                position = position.Play(letter - 'a');
            }
        }
    }

    private static void Limits()
    {
        bool proven;
        var solver = new Solver("7x6", 1 << 16);
        var opponent = new Opponent(5, 0);
        Equal(opponent.Think(solver, Position.Start(), TimeSpan.FromMilliseconds(2)), false);
        Equal(opponent.Think(solver, Position.Start(), TimeSpan.FromMilliseconds(-1)), false);
        Equal(Position.Start().Play(opponent.Move(Position.Start(), out proven)).IsOver || proven, false);
        Fails<C4Exception>(() => opponent.Move(Position.Read("1212121")), "over");
        Fails<C4Exception>(() => new Opponent(2.55, 0), "tenths");

        solver.SetBudget(1000);
        Fails<C4Exception>(() => solver.Score(Position.Start()), "budget");
        solver.Dispose();
        Fails<ObjectDisposedException>(() => opponent.Think(solver, Position.Start()), "Solver");
        opponent.Dispose();
        Fails<ObjectDisposedException>(() => opponent.Move(Position.Start()), "Opponent");
    }

    // A budget ends each question here, and not its time.
    private static void LargeBoards()
    {
        using (var solver = new Solver("9x7"))
        {
            Position late = Position.Read("138796528337747569299277794266822528168983445446643553", "9x7");
            Equal(string.Join(",", solver.ColumnScores(late)), "-4,,-2,,-2,,,4,-2");
            Analysis proven = solver.Analyse(late, TimeSpan.MaxValue);
            Equal($"{proven.IsProven} {proven.Column} {proven.Low} {proven.ColumnBounds(0)}", "True 7 4 (-4, -4)");
            Equal(proven.Estimate == null && proven.ColumnBounds(1) == null && proven.ExpectedLine().Length == 0, true);

            solver.SetBudget(20000);
            Analysis early = solver.Analyse(Position.Read("415", "9x7"), TimeSpan.MaxValue);
            Estimate chances = early.Estimate.Value;
            Equal(Math.Round(chances.Win + chances.Draw + chances.Loss, 2), 1.0);
            Equal(early.ExpectedLine()[0], early.Column);
            Equal(string.Join(" ", Enumerable.Range(-1, 100).Where(column => early.ColumnEstimate(column) != null)), "2 5");
            Doubt doubt = solver.Doubtful(TimeSpan.MaxValue, 0).Single();
            Equal($"{doubt.Number} {doubt.Column} {doubt.Better > 1} {doubt.Fall > 0.1}", "1 0 True True");
        }
    }

    private static void Main(string[] arguments)
    {
        Positions();
        using (var solver = new Solver(File.ReadAllBytes(arguments[0])))
        {
            Answers(solver);
            string[][] rows = File.ReadLines(arguments[1]).Skip(1).Select(row => row.Split(',')).ToArray();
            Equal(rows.Length > 0, true);
            foreach (string[] row in rows)
            {
                using (var bare = new Solver(row[0], 1 << 20))
                {
                    Play(row[0] == "7x6" ? solver : bare, row);
                }
            }
        }
        Fails<C4Exception>(() => new Solver(new byte[100]).Dispose(), "not a c4 table");
        Limits();
        LargeBoards();
        Console.WriteLine($"C#: {checks} passed, 0 failed");
    }
}
