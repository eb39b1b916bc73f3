using Dapper;
using HydroStream.Configuration;
using HydroStream.Storage;
using HydroStream.Storage.Engines;
using Npgsql;

namespace HydroStream.Tests.Storage;

public sealed class PostgresAddressTests(Servers servers)
{
    [Theory]
    [InlineData("u:p@h/d?sslmode=require", "SSL Mode", "Require")]
    [InlineData("u:p@h/d?ssl=true", "SSL Mode", "Require")]
    [InlineData("u:p@h/d?sslmode=require&sslrootcert=/ca.pem", "SSL Mode", "VerifyCA")]
    [InlineData("u:p@h/d?sslrootcert=system", "SSL Mode", "VerifyFull")]
    [InlineData("u:p@h/d?sslcert=/c.pem&sslkey=/k.pem&sslpassword=x", "SSL Certificate", "/c.pem")]
    [InlineData("u:p@h/d?sslmode=require&options=endpoint%3Dep-1", "Options", "endpoint=ep-1")]
    [InlineData("u:p@h:6543/d?pgbouncer=true&connection_limit=1&supa=base-pooler.x", "Max Auto Prepare", "0")]
    [InlineData("u:p@h/d?gssencmode=disable&sslnegotiation=direct", "SSL Negotiation", "Direct")]
    [InlineData("u:p@h/d?require_auth=scram-sha-256", "Require Auth", "ScramSHA256")]
    [InlineData("h/d?user=me&password=a%26b", "Password", "a&b")]
    [InlineData("u:p@a:5433,b/d?target_session_attrs=read-write", "Host", "a:5433,b:5432")]
    [InlineData("u:p@[::1]:5433/d", "Host", "::1")]
    [InlineData("u:p@[::1]:5433/d", "Port", "5433")]
    [InlineData("/d?host=/run/postgresql", "Host", "/run/postgresql")]
    [InlineData("u@%2Frun%2Fpostgresql/d", "Host", "/run/postgresql")]
    [InlineData("u:p@h?dbname=d", "Database", "d")]
    public void AnAddress_IsReadAsLibpqReadsIt(string address, string setting, string expected)
    {
        using var tap = new Tap(Tap.Now, 1, _ => 1, $"store: 'postgresql://{address}'");

        var connectionString = PostgresDatabase.ConnectionString(Settings.Load(tap.Config).StoreLocation);

        Assert.Equal(expected, $"{new NpgsqlConnectionStringBuilder(connectionString)[setting]}");
    }

    [Theory]
    [InlineData("sslmode=always", "sslmode")]
    [InlineData("sslcrl=/revoked.pem", "sslcrl")]
    [InlineData("connect_timeout=soon", "connect_timeout")]
    public void AnOptionThatCannotBeHonoured_IsRefusedByName(string option, string name)
    {
        var error = Assert.Throws<InputException>(() => PostgresDatabase.ConnectionString($"postgres://h/d?{option}"));

        Assert.Contains($"`{name}`", error.Message);
    }

    [Fact]
    [Slow]
    public void TheOptions_ReachTheServer()
    {
        var url = servers.Postgres.NewDatabase();
        using var store = Store.Open(
            $"{url}?sslmode=prefer&target_session_attrs=read-write&keepalives=1&keepalives_idle=30"
                + "&client_encoding=utf8&options=-c%20work_mem%3D7MB"
        );
        using var connection = store.Database.Connect();
        Assert.Equal("7MB", connection.ExecuteScalar<string>("SHOW work_mem"));

        // This server has no TLS, so an address that requires it must not fall back to plain text.
        var refusal = Assert.Throws<IOException>(() => Store.Open($"{url}?sslmode=require"));
        Assert.Contains("SSL", refusal.Message);
        Assert.DoesNotContain("word", refusal.Message);
    }
}
