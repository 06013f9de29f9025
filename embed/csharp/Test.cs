// Tries C4.cs on the shared library, with the values that the other languages are tested on.
// usage: mono Test.exe OPENING_TABLE TABLE_4X4 OTHER_TABLE
using System;
using System.Collections.Generic;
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
        Fails<C4Exception>(() => Position.Start("9x9"), "too large");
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

        ReviewedMove[] review = solver.Review(3, 3, 4, 2);
        Equal(string.Join(" ", review.Select(move => move.Verdict)), "Best Best Mistake Best");
        ReviewedMove mistake = review.Single(move => move.IsDeciding);
        Equal($"{mistake.Score} {mistake.BestScore} {mistake.BestColumn}", "-2 1 3");
        Equal(Enumerable.Range(-1, 100).Single(mistake.IsHeldBy), 3);
        Equal(solver.Review().Length, 0);
        Fails<C4Exception>(() => solver.Score(Position.Start("5x4")), "size and rules");
        Fails<C4Exception>(() => solver.MoveAtLevel(Position.Start(), 261, 0), "level");
    }

    // The strategy begins, and so it must beat every level.
    private static void Games(Solver solver)
    {
        for (int level = 1; level <= 5; level++)
        {
            Position position = Position.Start();
            for (int ply = 0; !position.IsOver; ply++)
            {
                bool proven = true;
                position = position.Play(ply % 2 == 0
                    ? Strategy.ChooseMove(position, out proven)
                    : solver.MoveAtLevel(position, level, ply));
                Equal(proven, true);
                GC.Collect();
            }
            Equal(position.Winner, Player.First);
        }
    }

    // Flips a bit in a run of bytes, swaps two runs, repeats one, or takes one from another table.
    private static void Spoil(byte[] table, byte[] other, int kind, int length, Random random)
    {
        int runs = Math.Min(table.Length, other.Length) / length;
        int here = length * random.Next(runs), there = length * random.Next(runs);
        byte[] before = (byte[])table.Clone();
        if (kind == 0)
        {
            table[here + random.Next(length)] ^= (byte)(1 << random.Next(8));
            return;
        }
        Array.Copy(kind == 3 ? other : before, kind == 3 ? here : there, table, here, length);
        if (kind == 1)
        {
            Array.Copy(before, here, table, there, length);
        }
    }

    private static void Damage(byte[] sound, byte[] other)
    {
        var random = new Random(1);
        var positions = new List<Position>();
        while (positions.Count < 200)
        {
            Position position = Position.Start("4x4");
            int[] columns = Enumerable.Range(0, 16).OrderBy(_ => random.Next()).ToArray();
            for (int ply = 0; !position.IsOver; ply++)
            {
                positions.Add(position);
                position = position.Play(columns[ply] % 4);
            }
        }
        int[] scores;
        using (var searcher = new Solver("4x4"))
        {
            scores = positions.Select(searcher.Score).ToArray();
        }
        int answered = 0, refused = 0;
        for (int round = 0; round < 240; round++)
        {
            byte[] table = (byte[])sound.Clone();
            Spoil(table, other, round % 4, new[] { 1, 64, 512 }[round % 3], random);
            for (int i = 0; i < scores.Length; i++)
            {
                try
                {
                    using (var solver = new Solver(table, 1 << 16))
                    {
                        Equal(solver.Score(positions[i]), scores[i]);
                        answered++;
                    }
                }
                catch (C4Exception)
                {
                    refused++;
                }
            }
        }
        Equal(answered > 0 && refused > 0, true);
    }

    private static void Main(string[] arguments)
    {
        Positions();
        using (var solver = new Solver(File.ReadAllBytes(arguments[0])))
        {
            Answers(solver);
            Games(solver);
        }
        Fails<C4Exception>(() => new Solver(new byte[100]).Dispose(), "not a c4 table");

        Damage(File.ReadAllBytes(arguments[1]), File.ReadAllBytes(arguments[2]));

        var bare = new Solver("7x6", 1 << 16);
        bare.SetBudget(1000);
        Fails<C4Exception>(() => bare.Score(Position.Start()), "budget");
        bare.Dispose();
        Fails<ObjectDisposedException>(() => bare.Score(Position.Start()), "Solver");
        Console.WriteLine($"C#: {checks} passed, 0 failed");
    }
}
