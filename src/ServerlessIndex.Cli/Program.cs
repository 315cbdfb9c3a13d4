Console.Error.WriteLine("sindex calculates equity indices.");
return 2;
